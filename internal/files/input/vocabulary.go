package input

import (
	"regexp"
	"strings"
	"sync"
	"unicode"
)

// What a column's title says about it. A title is matched as [plainTitle] gives it.
var (
	nameTitle       = titles(`(.* )?name`)
	indexTitle      = titles(`|index|idx|unnamed 0|index level \d+|level 0|row ?names?|row|no|nr`)
	idTitle         = titles(`(.* )?(id|code|key|uuid)|id .*|(object|geo|geoname|sample|row|f|g|u|o)id|zip|zipcode|postcode|fips|tract|node|sample|label|class|cluster|target|group|category`)
	cornerTitle     = titles(`country|city|town|region|state|site|station|gene|species|item|client|customer|from|origin|from to`)
	latitudeTitle   = titles(`.*(lat|latitude)\d*( .*)?`)
	longitudeTitle  = titles(`.*(lon|lng|long|longitude)\d*( .*)?`)
	eastTitle       = titles(`x(coord\w*| .*)?|.* x`)
	northTitle      = titles(`y(coord\w*| .*)?|.* y`)
	coordinateTitle = titles(`[xyz]|[xyz] .*|.* [xyz]|(x|v|pc|dim|feature|f|umap|tsne) ?\d+|lat|latitude|lon|lng|long|longitude|easting|northing`)
	clientTitle     = titles(`(from|origin|orig|source|src|client|customer|query|input)( .*|id)?`)
	candidateTitle  = titles(`(to|destination|dest|target|dst|candidate|facility|site|reference)( .*|id)?`)
	distanceTitle   = titles(`(.* )?(distance|dist|time|duration|minutes|seconds|hours|cost|km|miles|meters|metres|dissimilarity)( .*)?`)
	totalLabel      = titles(`(grand |sub)?totals?( .*)?|totale?|totaal|sum|summe|summa|suma|somme|gesamt|all|mean|average|итого|всего|合计|合計`)
)

func titles(pattern string) func(string) bool {
	whole := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(` + pattern + `)$`) }) // most runs need few of them
	return func(title string) bool { return len(title) <= 80 && whole().MatchString(plainTitle(title)) }
}

// plainTitle gives the words of "StoreID", "store_id" and "Store Id" alike, as "store id".
func plainTitle(title string) string {
	var words strings.Builder
	before := ' '
	for _, r := range title {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			r = ' '
		}
		if unicode.IsUpper(r) && unicode.IsLower(before) {
			words.WriteByte(' ')
		}
		if r != ' ' || before != ' ' {
			words.WriteRune(unicode.ToLower(r))
		}
		before = r
	}
	return strings.TrimSpace(words.String())
}

// namesThings reports whether a title says that its column is no coordinate, even if it holds numbers.
func namesThings(title string) bool { return nameTitle(title) || indexTitle(title) || idTitle(title) }
