"""What the results say: the price of each limit, which variables matter, and predictions.

All is a pure function of a problem and arrays of results, but for `stored`, which reads them from a session.
`whole` models the whole box, and `near` the neighbourhood of one design.
"""
