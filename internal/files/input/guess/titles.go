package guess

import (
	"regexp"
	"strings"
	"sync"
	"unicode"
)

// What a column's title says about it. A title is matched as [plainTitle] gives it.
var (
	nameTitle       = titleMatcher(`(.* )?name`)
	indexTitle      = titleMatcher(`|index|idx|unnamed 0|index level \d+|level 0|row ?names?|row|no|nr`)
	idTitle         = titleMatcher(`(.* )?(id|code|key|uuid)|id .*|(object|geo|geoname|sample|row|f|g|u|o)id|zip|zipcode|postcode|fips|tract|node|sample|label|class|cluster|target|group|category`)
	cornerTitle     = titleMatcher(`country|city|town|region|state|site|station|gene|species|item|client|customer|from|origin|from to`)
	latitudeTitle   = titleMatcher(`.*(lat|latitude)\d*( .*)?`)
	longitudeTitle  = titleMatcher(`.*(lon|lng|long|longitude)\d*( .*)?`)
	eastTitle       = titleMatcher(`x(coord\w*| .*)?|.* x`)
	northTitle      = titleMatcher(`y(coord\w*| .*)?|.* y`)
	coordinateTitle = titleMatcher(`[xyz]|[xyz] .*|.* [xyz]|(x|v|pc|dim|feature|f|umap|tsne) ?\d+|lat|latitude|lon|lng|long|longitude|easting|northing`)
	clientTitle     = titleMatcher(`(from|origin|orig|source|src|client|customer|query|input)( .*|id)?`)
	candidateTitle  = titleMatcher(`(to|destination|dest|target|dst|candidate|facility|site|reference)( .*|id)?`)
	distanceTitle   = titleMatcher(`(.* )?(distance|dist|time|duration|minutes|seconds|hours|cost|km|miles|meters|metres|dissimilarity)( .*)?`)
	totalLabel      = titleMatcher(`(grand |sub)?totals?( .*)?|totale?|totaal|sum|summe|summa|suma|somme|gesamt|all|mean|average|итого|всего|合计|合計`)
)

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

func titleMatcher(pattern string) func(string) bool {
	whole := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(` + pattern + `)$`) }) // most runs need few of them
	return func(title string) bool { return len(title) <= 80 && whole().MatchString(plainTitle(title)) }
}

// IsTotalLabel reports whether a row is named like a total or a mean.
func IsTotalLabel(label string) bool { return totalLabel(label) }
