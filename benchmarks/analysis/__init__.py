"""How true the analysis is: prices, shares of importance and predictions, against known answers."""
