package input

import (
	"fmt"
	"strings"
	"testing"
)

func TestJSONTables(t *testing.T) {
	const named = "points a|b|c [[1 2] [3 4.5] [-5 600]]"
	const records = `{"name":"a","x":1,"y":2}` + "\n" + `{"y":4.5,"x":3,"name":"b","note":"}"}` + "\n\n" + `{"name":"\u0063","x":-5,"y":6e2}` + "\n"
	checkReadings(t, []reading{
		{records, Spec{}, named, "ignored: note"},
		{"\ufeff" + strings.ReplaceAll(records, "\n", "\r\n"), Spec{}, named, ""},
		{"// exported\n```json\n" + records + "```", Spec{}, named, "skipped comments"},
		{gzipped(records), Spec{}, named, ""},
		{`[{"name":"a","x":1,"y":2},{"name":"b","x":"3","y":4.5},{"name":"c","x":-5,"y":600}]`, Spec{}, named, ""},
		{`[["name","x","y"],["a",1,2],["b",3,4.5],["c",-5,600]]`, Spec{}, named, "columns x and y"},
		{`{"columns":["name","x","y"],"index":[0,1,2],"data":[["a",1,2],["b",3,4.5],["c",-5,600]]}`, Spec{}, named, `those of "data"`},
		{`[{"id":"a","at":{"x":1,"y":2}},{"id":"b","at":{"x":3,"y":4.5}},{"id":"c","at":{"x":-5,"y":600}}]`, Spec{}, named, "at.x and at.y"},
		{`{"id":"a","v":[1,2],"tags":["p"]} {"id":"b","v":[3,4.5],"tags":[]} {"id":"c","v":[-5,600]}`, Spec{}, named, "v[0] and v[1]"},
		{`[{"v":[1,2],"w":9},{"v":[3,4],"w":8}]`, Spec{Columns: columns("v"), Weights: "w"}, "points [[1 2] [3 4]] weights [9 8]", ""},
		{"[1,2]\n[3,4]\n[5,7]\n", Spec{}, "points [[1 2] [3 4] [5 7]]", ""},
		{"[[3,2],[1,1],[2,2],[3,3]]", Spec{}, "points [[3 2] [1 1] [2 2] [3 3]]", ""},
		{"[[0,2],[3,0]]", Spec{}, "matrix [[0 2] [3 0]]", ""},
		{"[4, 5, 9, 7]", Spec{}, "points [[4] [5] [9] [7]]", ""},
		{`[{"from":"a","to":"s","km":2},{"from":"b","to":"s","km":3}]`, Spec{}, "pairs a|b to s [[2] [3]]", ""},
		{`[{"x":1,"y":NaN},{},{"x":2,"y":3},{"x":null,"y":1}]`, Spec{Missing: "drop"}, "points [[2 3]]", "dropped 3 rows"},
		{`[{"s":[1,2]},{"s":[1,2,3]}]`, Spec{Metric: DTW}, "points [[1 2 NaN] [1 2 3]]", "2 to 3 steps"},
		{"x,y\n1,2\n3,5\n4,4\n", Spec{Weights: writeFile(t, "w", "[2, 3, 1]")}, "points [[1 2] [3 5] [4 4]] weights [2 3 1]", ""},
	})
	checkRefusals(t, []refusal{
		{"[\n{\"x\":1,\"y\":2},\n{\"x\":3}\n]", Spec{}, `line 3, column 1: record 2, "y": found an empty cell`},
		{"{\"x\":1}\n{\"x\":2,}\n{\"x\":3}\n", Spec{}, "line 2, column 8: found damaged JSON"},
		{`[{"x":1,"x":2}]`, Spec{}, "twice"},
		{`[{"x":1},[2]]`, Spec{}, "expected a record"},
		{`[{"v":[1,2]},{"v":[1,2,3]}]`, Spec{}, "a list of 3, not 2"},
		{`[[1,2,3],[4,5,6],[7,8],[1,1,1]]`, Spec{}, "row 3, value 3"},
		{`{"x":[1,2,3],"y":[4,5,6]}`, Spec{}, `orient="records"`},
		{`{"x":{"0":1,"1":2},"y":{"0":4,"1":5}}`, Spec{}, `orient="records"`},
		{`{"a":[[1,2]],"b":[[3,4]]}`, Spec{}, "--array"},
		{"[{\"n\":\"\x95\x5c\x8e\xa6\",\"x\":1}]", Spec{}, "--encoding"},
		{"[]", Spec{}, "empty array"},
		{records, Spec{Metric: Edit}, "--header no"},
	})
}

func TestJSONThatIsCutShortIsRefused(t *testing.T) {
	for _, whole := range []string{`[{"x":1,"s":"a]"},{"x":2.5,"s":"b"}]`, `{"durations":[[0,1],[1,0]]}`, features("", "[1,2]", "[3,4]")} {
		for end := 1; end < len(whole); end++ {
			checkRefusals(t, []refusal{{whole[:end], Spec{}, "cut short"}})
		}
	}
}

// features returns a FeatureCollection of points named a, b and so on.
func features(crs string, positions ...string) string {
	var all []string
	for at, position := range positions {
		all = append(all, fmt.Sprintf(`{"type":"Feature","properties":{"name":"%c","size":%d},"geometry":{"type":"Point","coordinates":%s}}`, 'a'+at, at+1, position))
	}
	if crs != "" {
		crs = `"crs":{"type":"name","properties":{"name":"` + crs + `"}},`
	}
	return `{"type":"FeatureCollection",` + crs + `"features":[` + strings.Join(all, ",\n") + `]}`
}

func TestGeoJSON(t *testing.T) {
	const globe, plane = "points a|b [[48 11] [-0.0001 120]]", "points a|b [[11 48] [120 -0.0001]]"
	places := func(crs string) string { return features(crs, "[11,48,500]", "[120,-1e-4]") }
	const unplaced = `[{"type":"Feature","id":7,"geometry":null},{"type":"Feature","id":8,"geometry":{"type":"MultiPoint","coordinates":[[1,2]]}}]`
	checkReadings(t, []reading{
		{places(""), Spec{}, globe, "ignored: size"},
		{places("urn:ogc:def:crs:OGC:1.3:CRS84"), Spec{}, globe, "globe"},
		{places("urn:ogc:def:crs:EPSG::4269"), Spec{Weights: "size"}, globe + " weights [1 2]", ""},
		{places("urn:ogc:def:crs:EPSG::32633"), Spec{}, plane, "EPSG:32633"},
		{places(""), Spec{Columns: columns("size")}, "points a|b [[1] [2]]", ""},
		{places(""), Spec{Candidates: writeFile(t, "sites", "name,longitude,latitude\ns,11,48\n")}, "points a|b to s [[48 11] [-0.0001 120]]", ""},
		{places(""), Spec{MetricGiven: true}, plane, ""},
		{`{"type":"MultiPoint","coordinates":[[1,2],[3,4]]}`, Spec{}, "points [[2 1] [4 3]]", ""},
		{"\x1e{\"type\":\"Point\",\"coordinates\":[1,2]}\n\x1e{\"type\":\"Point\",\"coordinates\":[3,4]}\n", Spec{}, "points [[2 1] [4 3]]", ""},
		{unplaced, Spec{Missing: "drop"}, "points 8 [[2 1]]", "dropped 1 row"},
	})
	checkRefusals(t, []refusal{
		{unplaced, Spec{}, "--missing drop"},
		{features("", "[1,2]", "[48,120]"), Spec{}, "line 2, column 95: found [48,120], expected a longitude and then a latitude"},
		{features("EPSG:3857", "[1e6,2e6]"), Spec{Metric: Haversine, MetricGiven: true}, "found places in EPSG:3857"},
		{places("EPSG:3857"), Spec{Candidates: writeFile(t, "sites", places(""))}, "as in the first file"},
		{strings.Replace(places(""), "Point", "Polygon", 1), Spec{}, "found a Polygon"},
		{features("", "[1]"), Spec{}, "one coordinate"},
		{features("", `[1,null]`), Spec{}, "a finite coordinate"},
		{features(""), Spec{}, "without features"},
	})
}

func TestRoutingJSON(t *testing.T) {
	const both = `{"code":"Ok","durations":[[0,5,null],[6,0,7]],"distances":[[0,50,90],[60,0,70]],"sources":[{"name":""}]}`
	const profiles = `{"matrices":{"car":{"durations":[[0,1],[2,0]]},"bike":{"durations":[[0,3],[4,0]]}}}`
	checkReadings(t, []reading{
		{both, Spec{Form: Form{Array: "durations"}}, "matrix [[0 5 +Inf] [6 0 7]]", "1 pair null"},
		{both, Spec{Form: Form{Array: "distances"}}, "matrix [[0 50 90] [60 0 70]]", "2 clients by 3 candidates"},
		{profiles, Spec{Form: Form{Array: "bike"}}, "matrix [[0 3] [4 0]]", "bike.durations"},
		{`{"durations":[[1.5,2]],"distances":null}`, Spec{}, "matrix [[1.5 2]]", ""},
	})
	checkRefusals(t, []refusal{
		{both, Spec{}, "--array durations or --array distances"},
		{both, Spec{Form: Form{Array: "costs"}}, "only durations and distances"},
		{profiles, Spec{}, "--array car.durations"},
		{`{"durations":[[0,1],[1]]}`, Spec{}, "column 21: found 1 number in row 2"},
		{`{"durations":[[0,-1]]}`, Spec{}, "found -1"},
		{`{"code":"TooBig","message":"Too many"}`, Spec{}, "Too many"},
		{`{"durations":[[0]]}`, Spec{Metric: Cosine}, "--metric does not apply"},
	})
}

func FuzzJSON(f *testing.F) {
	fuzzKinds(f, []Spec{{}, asMatrix, {Metric: DTW}, {Metric: Gower}, {Missing: "drop"}, {Form: Form{Header: "yes"}}},
		`[{"n":"a\"","v":[1,NaN],"p":{"x":true}},{"v":[2,3]}]`, "[\"a\",1,2]\n[\"b\",3,null]\n", `{"columns":["x"],"data":[[1],[2]]}`)
}

func FuzzGeoJSON(f *testing.F) {
	fuzzKinds(f, []Spec{{}, {Weights: "size"}, {Missing: "drop"}, {Metric: Gower}},
		features("EPSG:4326", "[1,2]", "[]"), `{"type":"MultiPoint","coordinates":[[1,2]]}`)
}

func FuzzRoutingJSON(f *testing.F) {
	fuzzKinds(f, []Spec{{}, {Symmetric: true}}, `{"durations":[[0,null],[1,0]]}`, `{"matrices":{"car":{"costs":[[0]]}}}`)
}
