;! run a=1 A=10 -> r=11
.INPUT a, A
.Data t
load a
Store t
LoAd A
add t
halt
