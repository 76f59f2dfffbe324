again: LOAD #1 ;! related
again: HALT ;! error E011 `again`
