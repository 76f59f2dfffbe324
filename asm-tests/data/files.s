;! run -> y=[-4,2,126,3]
.include "tables/table.inc"
.data w[2][3]: i8 = file("tables/weights.csv"), rows[][3] = file("tables/weights.csv")
.output y[4]
LOAD w[1][0]
STORE y[0]
LOAD #len(rows)
STORE y[1]
LOAD beside[2]
STORE y[2]
LOAD rows[0][2]
STORE y[3]
HALT
