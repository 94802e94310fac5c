# The forecasting study's protocol and batches.

FORECASTING = settings.forecasting
PROTOCOL = FORECASTING.model_dump(include={"origins", "leads", "continuations"})
FORECASTS_PER_JOB = 45
