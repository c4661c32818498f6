"""Every use of Streamlit's private parts, and every way round it. Each module gives its reason.

When Streamlit changes under one, tests/dashboard/test_streamlit_glue.py fails, or the browser test that it names.
"""
