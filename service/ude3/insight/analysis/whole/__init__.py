"""Models of each output over the whole box, for predictions and importance."""
