.include lib ;! error E004 in double quotes
scale
HALT
