"""The page at `/`: plain files with no build step, and the Plotly that its wheel ships."""
