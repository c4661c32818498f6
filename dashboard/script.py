"""What Streamlit runs for each visitor at each click."""

from dashboard.views.shell import show

show()
