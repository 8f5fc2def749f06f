// Package guess holds every rule by which dualfit decides what a file means where the file does not say.
//
// A rule is a function of what it is shown: the first lines, a [Sample] of rows, or a parsed frame. It changes none of
// them, and keeps no state. It returns its verdict, with a remark for the description where the user should know of it.
// Where two readings are both plausible, it returns an error that asks. These are the rules, in the order of a reading.
//
// # How the file was saved
//
//   - [Delimiter]: the first of tab, semicolon, comma, bar and space that sets numbers apart in most lines.
//     [DelimiterAroundPacked] passes over the commas and spaces within lists and WKT.
//   - [SheetHoldsData]: the sheet to read is the first visible one with a number.
//   - [IsDateOrCode]: a number that a workbook shows as a date, a time or with leading zeros is text.
//   - [IsComment], [StartsWithNames] and [IsSpreadsheetError]: a row that starts with # is a comment,
//     unless it has numbers and the first column holds names, or it starts with a value such as #N/A.
//   - [LeftMargin]: empty columns at the left are no part of the table.
//   - [DecimalMark] and [MarkOfCell]: the cells that allow only one mark decide. If all are like 1,234, [AskAboutMark].
//     [MarkInText] does the same for numbers that a workbook stores as text.
//
// # Where the data lies
//
//   - [FindTriangle]: rows that grow or shrink by one number are a triangle. [TriangleHasDiagonal],
//     [TriangleTitles] and [TriangleNames] settle its diagonal and its names, and [SlopeIsDiagonal] allows for noise.
//   - [FindLayout]: the width is that of most rows, and a column is of numbers if half of its values are. The header is
//     the row of text above them, or else a row that lacks its corner, a row of numbers, or a comment.
//     Lines above it are titles, which [DescribeTitles] names, and a row below it may be units.
//   - [JudgeFirstRow]: numbers in order that stand apart from the rows below are titles. If in doubt, [AskAboutTitles].
//   - [RecordedLayout]: the layout that a result has recorded, in place of these guesses.
//   - [IsNote]: text after an empty row at the end is a note.
//   - [EndsInTotals]: a last row that sums the others is dropped, if it is named so or not at all.
//     [ConfirmTotals] keeps one whose label is a name, and [DescribeLastRow] says which it was.
//   - [CheckSizeLine] and [StartsWithSize]: a first line may give the table's size.
//
// # What the table is
//
//   - [TableKind]: pairs, by their titles or by two columns that form a grid; a matrix, by its names or its diagonal;
//     otherwise points. It asks about a square table, about one that resembles distances,
//     and about a symmetric matrix that lacks its last rows.
//   - [NamesMatch]: columns that are named after the rows show a matrix.
//   - [ArrayKind]: an array is a matrix, unless it is not square and is narrow or has negative numbers.
//   - [MayBeCondensed]: one row or column of n(n−1)/2 distances without names is a condensed matrix.
//   - [DiagonalIsLeftOut]: a diagonal that is all missing counts as 0.
//
// # What each column is
//
// The words that titles are matched against are all in titles.go.
//
//   - [IDColumns]: numbers name things under a title such as id, or with leading zeros or 17 digits.
//   - [MayHoldNumbers], [MayHoldNames] and [PossibleKeys]: which columns are worth keeping, as numbers or as text.
//   - [PointColumns]: the other columns of numbers are coordinates, but for one that only counts the rows.
//     On the globe, [LatitudeAndLongitude] are found by their titles.
//   - [WithoutLabels]: classes, codes, dates and timestamps are no coordinates.
//     Among the steps of series, [SeriesColumns] looks for those only at the ends.
//   - [MixedColumns]: Gower's distance also compares text that names no row. [HoldsText] finds those categories.
//   - [PlaceColumns], [GlobeOrder] and [InRadians]: the titles of a place in many languages, and its unit.
//   - [AskAboutPlace]: numbers beside latitude and longitude are coordinates only on request.
//   - [PackedColumn]: a column of lists or of WKT points gives the coordinates, unless [HasPlainPlace].
//   - [AskAboutPackedNumbers]: one that holds them in a form that is not read is not passed over for other columns.
//   - [TitledAsPlace] and [LatitudeComesFirst]: whether two chosen columns are a place, and their order on a map.
//   - [MatrixColumns]: the same for candidates, less a last column of totals.
//   - [PairColumns] and [InPairOrder]: client, candidate and distance are found by their titles, or are the first three.
//   - [FirstNamesAmounts] and [IsRowCount]: whether a file of weights or opening costs says whose they are.
//   - [IsTotalLabel]: a short last row is allowed if it is named like a total.
//
// # Hints
//
// These change no reading. They point out what else the file could be, and name the flag for it.
//
//   - [OtherKindHint]: points that could be pairs or a matrix.
//   - [GlobeHint]: latitude and longitude without --metric haversine.
//   - [DecimalCommaHint]: two columns that could be one with decimal commas.
//   - [EdgeHints]: a first column that could be ids, a first row that could be titles, a row named like a total.
//   - [SquareHint]: a matrix that seems to hold similarities, or only one triangle.
//   - [SimilarityHint]: a triangle or pairs that seem to hold similarities.
//   - [RadiansHint]: degrees that could all be radians.
//   - [StringHints]: strings that seem to be FASTA or a table.
//   - [LookAlikes]: names in pairs that differ only in case or punctuation.
package guess
