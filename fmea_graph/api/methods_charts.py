from fmea_graph.api.charts import chart

__all__ = ["chart"]
