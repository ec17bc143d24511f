import numpy as np
import pytest

from pidlab import PidlabError
from pidlab.identify import read_record
from tests.identify.reading.test_logger_layouts import T, U, Y, assert_clean

LAYOUTS = {
    "One": ("X_Value|Voltage|Speed", "{t}|{u}|{y}"),
    "No": ("X_Value|Voltage|Speed", "|{u}|{y}"),
    "Multi": ("X_Value|Voltage|X_Value|Speed", "{t}|{u}|{t}|{y}"),
}


def lvm(layout, segments=1, pace=0.5):
    names, row = LAYOUTS[layout]
    gap = "||" if layout == "Multi" else "|"
    lines = ["LabVIEW Measurement|", "Separator|Tab", f"X_Columns|{layout}", "***End_of_Header***"]
    for part in np.array_split(np.arange(len(T)), segments):
        lines += ["|", "Channels|2", f"X0|{T[part[0]]}{gap}{T[part[0]]}"]
        lines += [f"Delta_X|{pace}{gap}{pace}", "***End_of_Header***", f"{names}|Comment"]
        lines += [row.format(t=T[i], u=U[i], y=Y[i]) for i in part]
    return "\r\n".join(lines).replace("|", "\t")


@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize("segments", [1, 4])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_it_is_read_as_its_header_says(layout, segments, mark):
    record = read_record(lvm(layout, segments).replace(".", mark).encode(), input="Voltage")
    assert_clean(record)
    assert record.warnings == ()


def test_a_file_with_no_time_at_all_is_refused():
    with pytest.raises(PidlabError, match="neither times nor a Delta_X"):
        read_record(lvm("No", pace="").encode())
