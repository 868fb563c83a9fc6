"""UDE-III as published: one module for each part of the paper."""
