.data v[4] = {
    1, 2
    3, 4 ;! error E004 put a comma
}
LOAD v[0]
HALT
