.data absent[2] = file("absent.csv") ;! error E001 absent.csv
.data folder[2] = file("tables") ;! error E001 a folder
.data shape[3][3] = file("tables/weights.csv") ;! error E020 weights.csv
.data sign[2][3]: u8 = file("tables/weights.csv") ;! error E020 -2
.data other[2] = load("tables/weights.csv") ;! error E020 file(
.input given[3] = file("tables/bytes.bin") ;! error E020 starting value
HALT
