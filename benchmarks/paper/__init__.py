"""The protocol of the UDE-III paper, run through `ude3.Optimizer` and compared with its Table I."""
