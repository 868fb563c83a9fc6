"""The search. Numerics only: no I/O, no clock, no database, no HTTP.

Section numbers in this package are those of Trivedi and Chauhan, "UDE-III", arXiv:2410.03992.
"""
