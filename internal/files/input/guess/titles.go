package guess

import (
	"regexp"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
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

// What a title says in widely used languages. These are matched without accents, and as whole words where a script has words.
var (
	latitudeWord = foldedMatcher(`(.* )?((geo|gps|decimal)?(lat|latt?itude|latitud|latitudine|latitudinea)|(geo)?breite|breitengrad|breedte(graad)?|` +
		`szerokość|šířka|enlem|lintang|bredd?e?grad|leveysaste|szélesség|vĩ độ|широта|πλάτος|عرض|العرض|רוחב|अक्षांश|ละติจูด)\d*( .*)?|.*(纬度|緯度|위도|北纬|北緯).*`)
	longitudeWord = foldedMatcher(`(.* )?((geo|gps|decimal)?(lon|lng|long|longt?itude|longitud|longitudine|longitudinea)|(geo)?(länge|laenge)|(längen|laengen)grad|lengte(graad)?|` +
		`długość|délka|boylam|bujur|(lengde|længde|längd)grad|pituusaste|hosszúság|kinh độ|долгота|довгота|μήκος|طول|الطول|אורך|देशांतर|देशान्तर|ลองจิจูด)\d*( .*)?|.*(经度|經度|経度|경도|东经|東経).*`)
	// widthWord is a word for latitude that also means width, and so may stand beside a length that is no longitude.
	widthWord   = foldedMatcher(`(.* )?(breite|breedte|szerokość|šířka|szélesség|πλάτος|عرض|العرض|רוחב)\d*( .*)?`)
	northWord   = foldedMatcher(`(.* )?(north|northing|nord|norte|noord)( .*)?`)
	eastWord    = foldedMatcher(`(.* )?(east|easting|ost|est|este|leste|oost)( .*)?`)
	radiansWord = foldedMatcher(`(.* )?(rad|rads|radians?|radianes|radianos|radianti|bogenmaß|радианы?)( .*)?|.*(弧度|ラジアン).*`)

	labelWord = foldedMatcher(`(.* )?(labels?|class|classes|clusters|targets|ids|codes|categories|etiquetas?|clase|classe|klasse|étiquette|rótulo|метка|класс|кластер)|` +
		`(true|predicted|pred|kmeans) (cluster|target|category|group)|y (true|pred)|ground truth|clustering|grupo|gruppe|groupe|categoria|catégorie|kategorie|.*(标签|類別|类别|ラベル)`)
	codeWord = foldedMatcher(`(.* )?(plz|postleitzahl|postal|postale|postcode|postnummer|postnr|zip ?\d?|zipcode|pincode|cep|psč|insee|ibge|fips|geoid\d*|código|codice|cod|kod|kodu|kode|код|индекс|` +
		`nr|.*nummer|identifiant|identificador|identifier|kennung|kennziffer|sku|ean|isbn|phone|telephone|telefon|teléfono)( .*)?|cp|cap|npa|ags|code .*|(post|area|bar)code|.*schlüssel|` +
		`.*(邮编|邮政编码|郵遞區號|编号|編號|编码|代码|代碼|序号|番号|コード|번호|코드)`)
	// serialWord may also count things, as in "number of rooms", so it names the rows only at a title's end.
	serialWord = foldedMatcher(`(.* )?(no|num|number|número|nro|номер)|.*nr`)
	dateWord   = foldedMatcher(`(.* )?(date|datetime|timestamp|time stamp|epoch time|unix time|unixtime|yyyymm(dd)?|datum|zeitstempel|fecha|tarih|tanggal|дата)( .*)?|.*(日期|日付|日時|年月日|时间戳|날짜)`)
	timeWord   = foldedMatcher(`(.* )?(time|ts|t|epoch|day|month|period|created|updated|at|data|zeit|hora|время)( .*)?|.*(时间|時間|時刻|年月)`)

	meanLabel = foldedMatcher(`mean|average`)
	// bareTotal is a label that says nothing but "total".
	bareTotal = foldedMatcher(`(grand |sub)?totals?|total (général|geral)|totale?|totaal|sum|summe|summa|suma|somme|gesamt|all|итого|всего|合计|合計`)
	// otherTotal is a total in the words of more languages and programs.
	otherTotal = foldedMatcher(`gesamt(summe|ergebnis)|insgesamt|totale? .*|totales|totalt|eindtotaal|soma|razem|ogółem|celkem|toplam|genel toplam|yhteensä|összesen|jumlah|общий итог|总计|總計|総計|합계|총계`)

	similarityWord = foldedMatcher(`(.* )?(similarity|similarities|sim|identity|pident|ani|correlation|corr|affinity|tanimoto|score|bitscore|similitud|similarité|ähnlichkeit)( .*)?|.*(相似度|類似度)`)
	unitWord       = foldedMatcher(`|units?|nm|hz|cm 1|wavelengths?|wavenumbers?|frequency|years?|time|depth|band|channel`)
)

// withoutAccents also makes full-width letters plain.
func withoutAccents(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsMark(r) {
			return -1
		}
		return r
	}, norm.NFKD.String(text))
}

// foldedMatcher is titleMatcher for a pattern that holds whatever the accents.
func foldedMatcher(pattern string) func(string) bool {
	whole := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(` + withoutAccents(pattern) + `)$`) })
	return func(title string) bool {
		return len(title) <= 120 && whole().MatchString(plainTitle(withoutAccents(title)))
	}
}
