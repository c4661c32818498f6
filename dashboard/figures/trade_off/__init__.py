"""The trade-off map: worked out as data that a browser draws, and as a Plotly figure."""
