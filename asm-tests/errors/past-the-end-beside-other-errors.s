LOAD 5 ;! error E012 `#5`
ADD #1 ;! error E024 run past
