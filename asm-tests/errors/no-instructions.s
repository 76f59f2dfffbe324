.data x ;! error E024 no instructions
