package input

import (
	"math"
	"strings"
	"testing"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
)

func TestNumbersAsTitles(t *testing.T) {
	const below = "p,0.5,0.25\nq,0.25,0.5\nr,0.75,0.125\n"
	const points = "points p|q|r [[0.5 0.25] [0.25 0.5] [0.75 0.125]]"
	checkRefusals(t, []refusal{
		{"wine,400,450\n" + below, Spec{}, "say --header yes if they are, or --header no"},
		{"400,450\n0.5,0.1\n0.2,0.5\n0.7,0.1\n", Spec{}, "--header yes"},
		{"shop,2010,2015\np,1500,2600\nq,2400,1800\nr,700,3000\n", Spec{}, "--header yes"},
		{"wine,blue,red\nnm,400,450\n" + below, Spec{}, "say --skip 1 --header yes if they are, or --header yes"},
		{"wine,blue,red\n,400,450\n" + below, Spec{}, "--skip 1 --header yes"},
		{"id,blue,red\nnm,400,450\n1,0.5,0.1\n2,0.2,0.5\n3,0.7,0.1\n", Spec{}, "--skip 1 --header yes"},
		{"wine,1,2\nnm,400,450\n" + below, Spec{}, "--skip 1 --header yes"},
	})
	checkReadings(t, []reading{
		{"wine,400,450\n" + below, Spec{Form: Form{Header: "yes"}}, points, ""},
		{"wine,blue,red\nnm,400,450\n" + below, Spec{Form: Form{Header: "yes", Skip: 1}}, points, ""},
		{"wine,1,2,3,4,5\np,.5,.2,.5,.1,.3\nq,.1,.2,.1,.1,.4\n", Spec{}, "points p|q [[0.5 0.2 0.5 0.1 0.3] [0.1 0.2 0.1 0.1 0.4]]", "line 1 read as the header"},
		{"1,2\n3.5,4.5\n2.5,0.5\n6.5,1.5\n", Spec{}, "points [[1 2] [3.5 4.5] [2.5 0.5] [6.5 1.5]]", ""},
		{"name,x,y\nfar,100,200\na,1,2\nb,2,1\nc,3,3\n", Spec{}, "points far|a|b|c [[100 200] [1 2] [2 1] [3 3]]", ""},
	})
	first := must(readText("wine,400,450\n"+below, Spec{Input: "points", Form: Form{Header: "yes"}}))
	first.Spec.Header = ""
	checkReadings(t, []reading{{"wine,450,400\ns,2,1\n", first.Spec.ForNewRows(first.ColumnNames, nil), "points s [[1 2]]", ""}})
}

func TestLatitudeAndLongitudeInManyLanguages(t *testing.T) {
	for _, titles := range []string{
		"longitud,latitud", "Laenge,Breite", "Längengrad,Breitengrad", "geogr. Länge,geogr. Breite", "longitudine,latitudine", "lengtegraad,breedtegraad",
		"Długość geograficzna,Szerokość geograficzna", "boylam,enlem", "Долгота,Широта", "经度,纬度", "経度,緯度", "경도,위도", "bujur,lintang",
		"خط الطول,خط العرض", "देशांतर,अक्षांश", "kinh độ,vĩ độ", "LONGITUD_WGS84,LATITUD_WGS84", "easting,northing", "other,lat", "lng,other",
	} {
		checkReadings(t, []reading{{titles + "\n10,60\n11,61\n", Spec{Metric: Haversine}, "points [[60 10] [61 11]]", ""}})
	}
}

func TestNumbersBesideAPlace(t *testing.T) {
	const towns = "lat,lon,people\n48,11,700\n41,2,25\n"
	const all = "points [[48 11 700] [41 2 25]]"
	checkRefusals(t, []refusal{
		{towns, Spec{}, "--metric haversine --weights people"},
		{"latitud,longitud,habitantes\n48,11,700\n41,2,25\n", Spec{}, "--weights habitantes"},
		{"name,vector,a,b\np,[1,2,3]\nq,[4,5,6]\n", Spec{}, "several numbers each"},
		{"place,size\n\"48.1, 11.5\",4\n\"41.3, 2.1\",60\n", Spec{}, "several numbers each"},
	})
	checkReadings(t, []reading{
		{towns, Spec{Columns: columns("1,2,3")}, all, ""},
		{towns, Spec{MetricGiven: true}, all, ""},
		{towns, Spec{Standardize: true}, all, ""},
		{towns, Spec{Weights: "people"}, "points [[48 11] [41 2]] weights [700 25]", "--metric haversine"},
		{"Länge,Breite,Höhe\n48,11,700\n41,2,25\n", Spec{}, all, ""},
		{"x,y,shape\n2,1,POINT (2 1)\n", Spec{}, "points POINT (2 1) [[2 1]]", ""},
	})
}

func TestLabelsCodesAndTimesAreNoCoordinates(t *testing.T) {
	for title, values := range map[string]string{
		"labels": "3 8 3 1", "true_class": "3 8 3 1", "PLZ": "80331 10115 20095 10115", "código postal": "28001 46002 41003 15004",
		"Kundennummer": "7 3 9 4", "郵便番号": "1000001 5300001 6008001 1000002", "opened": "20200105 20211231 19990228 20200105",
		"timestamp": "1609459200.5 1609459100 1609459900 1609459300", "seen": "1609459200000 1609459300000 1609459400000 1609459900000", "month": "202001 202002 202012 202101",
	} {
		v := strings.Fields(values)
		text := "u," + title + "\n0.5," + v[0] + "\n1," + v[1] + "\n2," + v[2] + "\n4," + v[3] + "\n"
		if d, err := readText(text, Spec{}); err != nil || d.Clients.Dims != 1 || !strings.Contains(d.Description, title) {
			t.Errorf("%s: %+v, %v", title, d, err)
		}
	}
	checkReadings(t, []reading{
		{"number of rooms,time,income\n3,12,20201345\n4,15,31000000\n3,9,18000000\n5,1,2\n", Spec{}, "points [[3 12 2.0201345e+07] [4 15 3.1e+07] [3 9 1.8e+07] [5 1 2]]", ""},
		{"labels,u\n3,1\n8,2\n", Spec{Columns: columns("labels,u")}, "points [[3 1] [8 2]]", ""},
	})
}

func TestANameThatSoundsLikeATotal(t *testing.T) {
	const shops, places = "shop,lat,lon\nP,52.5,13.4\nQ,52.54,13.41\nR,52.48,13.39\n", " [[52.5 13.4] [52.54 13.41] [52.48 13.39]"
	checkReadings(t, []reading{
		{shops + "Total Sports,52.52,13.41\n", Spec{}, "points P|Q|R|Total Sports" + places + " [52.52 13.41]]", "is kept"},
		{shops + "Total,52.52,13.41\n", Spec{}, "points P|Q|R|Total" + places + " [52.52 13.41]]", "is kept"},
		{shops + "Average,52.51,13.4\n", Spec{}, "points P|Q|R" + places + "]", "of totals"},
		{shops + "Total (3 shops),157.52,40.2\n", Spec{}, "points P|Q|R" + places + "]", "of totals"},
		{shops + "Gesamtergebnis,157.52,40.2\n", Spec{}, "points P|Q|R" + places + "]", "of totals"},
	})
}

func TestHintsAtSimilaritiesAndRadians(t *testing.T) {
	for text, says := range map[string]string{
		"from,to,value\na,a,1\na,b,0.3\nb,a,0.3\nb,b,1\n":     "not as similarities",
		"from,to,correlation\na,b,0.3\na,c,0.1\nb,c,0.2\n":    "not as similarities",
		"3\np\nq\t97.5\nr\t83\t84.5\n":                        "not as similarities",
		"100\n35 100\n20 45 100\n":                            "among 3 items; the largest values are on the diagonal",
		"p,1e-16\nq,0.3,0\nr,0.5,0.25,-2e-16\n":               "among 3 items; rounding noise",
		"3\np -1e-16 .3 .5\nq .3 0 .25\nr .5 .25 1e-16\n":     "rounding noise",
		"from,to,km\na,a,-1e-16\na,b,0.3\nb,a,0.3\nb,b,0.0\n": "rounding noise",
	} {
		if d, err := readText(text, Spec{}); err != nil || !strings.Contains(d.Description, says) {
			t.Errorf("%q: %+v, %v, want %q", text, d, err, says)
		}
	}
	checkReadings(t, []reading{{"lat,lon\n0.8,0.1\n0.9,2\n", Spec{Metric: Haversine}, "points [[0.8 0.1] [0.9 2]]", "if they are radians"}})
	d := must(readText("lon (rad),lat (rad)\n0,0\n0,0.5\n", Spec{Metric: Haversine}))
	if got := d.Clients.At(1)[0]; math.Abs(got-90/math.Pi) > 1e-12 {
		t.Errorf("half a radian is %v degrees", got)
	}
}

func TestDigitsOfOtherKeyboards(t *testing.T) {
	const want = "points 店１|店２ [[1.5 -20] [3 4]]"
	checkReadings(t, []reading{
		{"名前,x,y\n店１,１．５,－２０\n店２,3,４\n", Spec{}, want, ""},
		{"名前，x，y\n店１，１．５，－２０\n店２，３，４\n", Spec{}, want, ""},
		{"店１\u3000１.５\u3000ー２０\n店２\u3000３\u3000４\n", Spec{}, want, ""},
		{"x,y\n١٢,۳\n४,5\n", Spec{}, "points [[12 3] [4 5]]", ""},
	})
}

func TestTextThatIsCutShort(t *testing.T) {
	checkRefusals(t, []refusal{
		{"x,y,name\n1,2,\"Alder\"\n3,4,\"Bir", Spec{}, "cut short"},
		{",a,b,c,d\na,0,1,2,3\nb,1,0,4,5\nc,2,4,0,6\n", Spec{}, "cut short"},
		{"0,1,2,3\n1,0,4,5\n2,4,0,6\n", Spec{}, "cut short"},
	})
}

func TestRecordedGuessesOutrankTheRules(t *testing.T) {
	const text = "Survey\nname;labels;x\na;1;0,5\nb;2;1\nTotal;3;1,5\n"
	recorded := must(readText(text, Spec{Input: "points"})).Spec
	g := recorded.Guesses
	if g.Delimiter != "semicolon" || g.Decimal != "comma" || g.Header != dataset.HeaderInRow || g.HeaderLine != 2 || g.FirstLine != 3 || !g.Totals || g.Names != 1 {
		t.Errorf("recorded %+v", g)
	}
	g.Totals = false
	g.FirstLine = 4
	g.Columns = [][2]int{{2, 3}}
	checkReadings(t, []reading{{text, recorded, "points b|Total [[2 1] [3 1.5]]", "skipped 2 lines"}})
}

// Guesses come from a result file, which anyone may have written.
func FuzzRecordedGuesses(f *testing.F) {
	f.Add("name,x,y\na,1,2\nb,3,4\n", uint8(1), 1, 2, 3, 2, 3, 1, 0)
	f.Add("0\n1 0\n2 3 0\n", uint8(0x12), 0, 1, 3, 1, 3, 0, 1)
	f.Add("a,p,1\na,q,2\n", uint8(3), 0, 1, 3, 1, 3, 0, 0)
	f.Fuzz(func(t *testing.T, text string, bits uint8, header, first, width, from, to, names, length int) {
		headers := []dataset.Header{dataset.HeaderInRow, dataset.NoHeader, dataset.HeaderOneShort, dataset.HeaderInComment}
		g := &dataset.Guesses{Header: headers[bits>>2&3], HeaderLine: header, FirstLine: first, Width: width, Columns: [][2]int{{from, to}}, Names: names, Totals: bits&0x80 != 0}
		if bits&0x10 != 0 {
			g.Triangle = &dataset.Triangle{Lower: bits&0x20 == 0, Diagonal: bits&0x40 == 0, FirstLength: length}
		}
		if d, err := readText(text, Spec{Input: Kinds()[bits&3], Guesses: g}); err == nil && contents(d) == "" {
			t.Error("read nothing")
		}
	})
}
