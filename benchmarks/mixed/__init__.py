"""Problems as engineers state them: named choices, steps, and constraints that are known before any simulation."""
