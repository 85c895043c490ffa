"""Automatic seasonal ARIMA."""

from epflib.arrays import FloatArray
from epflib.models.univariate import UnivariateModel


class ARIMA(UnivariateModel):
    """The seasonal ARIMA found by Hyndman and Khandakar's stepwise search, from statsforecast."""

    name = "arima"

    def _estimate(self, hours: FloatArray) -> tuple[str, FloatArray]:
        from statsforecast.arima import arima_string
        from statsforecast.models import AutoARIMA

        self.search_ = AutoARIMA(season_length=24, approximation=True).fit(hours)
        return arima_string(self.search_.model_).strip(), self.search_.predict_in_sample()["fitted"]

    def _run_forward(self, hours: FloatArray) -> FloatArray:
        return self.search_.forward(hours, 24)["mean"]
