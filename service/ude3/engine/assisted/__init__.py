"""The `assisted` preset: UDE-III's population, with cheap models that choose what is worth simulating.

None of this is in the paper. Everything here works in the unit box.
"""
