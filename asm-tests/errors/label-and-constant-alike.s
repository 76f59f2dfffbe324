.const N = 1 ;! related
N: HALT ;! error E011 `N`
