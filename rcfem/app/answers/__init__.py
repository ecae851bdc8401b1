"""The results of the page. Worker processes make them, so that they can be cancelled."""
