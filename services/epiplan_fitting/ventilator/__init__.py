"""From county records to regions, branches of hesitancy and a calibrated SVEIHR model."""
