"""Problems as users keep them: in folders of CSV files and in workbooks."""
