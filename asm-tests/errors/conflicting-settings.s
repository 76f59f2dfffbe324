.width 8 ;! related
.width 16 ;! error E021 both 8 and 16
.maxcost -1 ;! error E021 cannot be -1
HALT
