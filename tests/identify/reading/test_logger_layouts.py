"""What serial monitors, loggers and historians write. None of it may be misread in silence."""

import datetime

import numpy as np
import pytest

from pidlab import PidlabError
from pidlab.identify import fit, read_record

T = 0.5 * np.arange(160)
U = np.where(T >= 10, 60.0, 20.0)
Y = np.round(750 + 600 * (1 - np.exp(-(T - 13).clip(0) / 12)))
NOISE = np.random.default_rng(0).normal(size=len(T))
START = datetime.datetime(2024, 3, 5, 12, 59, 30)


def log(header, row, **extra):
    """A file of rows formatted from i, t, ms, u, y, the moment `at`, and any extra columns."""
    lines = [header] if header else []
    for i, (t, u, y) in enumerate(zip(T, U, Y, strict=True)):
        fields = {"i": i, "t": t, "ms": 500 * i, "u": int(u), "y": int(y)}
        fields["at"] = START + datetime.timedelta(seconds=t)
        lines.append(row.format(**fields, **{name: cells[i] for name, cells in extra.items()}))
    return "\n".join(lines).encode()


def moments(seconds):
    return [START + datetime.timedelta(seconds=second) for second in seconds]


def assert_clean(record):
    assert (record.t, record.u, record.y) == tuple(pytest.approx(x, abs=1e-6) for x in (T, U, Y))


CLOCK = "{at:%H:%M:%S.%f}"
READ = {
    "serial monitor": log("", CLOCK + " -> {u},{y}"),
    "serial monitor, spaced": log("", CLOCK + " -> {u:.2f}, {y:.2f}"),
    "serial monitor, labelled": log("", CLOCK + " -> pwm:{u},rpm:{y}"),
    "serial monitor, with millis": log("", CLOCK + " -> {ms},{u},{y}"),
    "serial monitor, header": log("12:59:29.000 -> time_ms,pwm,rpm", CLOCK + " -> {ms},{u},{y}"),
    "stamps in brackets": log("", "[{at:%Y-%m-%d %H:%M:%S.%f}] {u},{y}"),
    "labels with units": log("", "Time(ms): {ms}\tPWM: {u}\tRPM: {y}"),
    "labels with units, commas": log("", "Time (ms): {ms}, PWM: {u}, RPM: {y}"),
    "labels with units, spaces": log("", "Time (ms): {ms} PWM: {u} RPM: {y}"),
    "labels, then units": log("", "Time = {ms} ms PWM = {u} % RPM = {y}"),
    "oscilloscope": log(
        "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-6,5.0e-01", "{i},{u},{y},"
    ),
    "multiple of ms": log("Time (500ms),u,y", "{i},{u},{y}"),
    "fraction of s": log("time [0.5 s],u,y", "{i},{u},{y}"),
    "power of ten": log("Time (x10^-3 s),u,y", "{ms},{u},{y}"),
    "glued unit": log("tms,u,y", "{ms},{u},{y}"),
    "glued unit in capitals": log("TIMEMS,u,y", "{ms},{u},{y}"),
    "unit from a clock": log("Time,Elapsed,u,y", "{at:%H:%M:%S},{ms},{u},{y}"),
    "packed dates": log("timestamp,u,y", "{at:%Y%m%d%H%M%S.%f},{u},{y}").replace(b"00000,", b","),
    "milliseconds apart": log(
        "No.,Date&Time,ms,CH1,CH2,Alarm\nNO.,Time,ms,V,degC,A12",
        "{i},{at:%Y/%m/%d %H:%M:%S},{part},{u},{y},LL",
        part=[0, 500] * 80,
    ),
    "units of the logger's own": log(
        "TIMESTAMP,RECORD,Battery,Heater,T_Avg\nTS,RN,Volts,%,Deg C\n,,Min,Smp,Avg",
        "{at:%Y-%m-%d %H:%M:%S.%f},{i},{volts:.2f},{u},{y}",
        volts=12.6 - T / 2000,
    ),
    "Spanish afternoon": log("Fecha;u;y", "{at:%d/%m/%Y %I:%M:%S.%f} p.\u00a0m.;{u};{y}"),
    "days elapsed": log(
        "time,u,y",
        "{since},{u},{y}",
        since=[f"{at.day - 5} days {at:%H:%M:%S.%f}" for at in moments(T + 39600)],
    ),
    "mV, then V": log(
        "time,u,y", "{t},{u},{v}", v=[f"{y} mV" if y < 1000 else f"{y / 1000} V" for y in Y]
    ),
    "ms, then s": log(
        "time,u,y", "{v},{u},{y}", v=[f"{1000 * t} ms" if t < 1 else f"{t} s" for t in T]
    ),
    "German letters": log("Zeit [s];Stellgröße y;Regelgröße x", "{t};{u};{y}"),
    "a time for each signal": log(
        "OP Time,OP ValueY,PV Time,PV ValueY", CLOCK + ",{u}," + CLOCK + ",{y}"
    ),
    "letters that mislead": log("Zeit,y,x", "{t},{u},{y}"),
    "Arduino's names": log("time,Setpoint,Input,Output", "{t},50,{y},{u}"),
    "a column of noise": log("time,a,u,b", "{t},{noise},{u},{y}", noise=NOISE),
    "a frame time": log("time,dt[s],cmd,v", "{t},{jitter:.4f},{u},{y}", jitter=0.5 + NOISE / 100),
    "a row for each tag": log("tag;time;value", "Valve;{t};{u}\nTemp;{t};{y}"),
    "numbered tags": log("time,tag_id,value", "{t},7,{u}\n{t},12,{y}"),
    "one tag after the other": b"\n".join(
        [
            log("entity_id,state,last_changed", "number.valve,{u},{at:%Y-%m-%dT%H:%M:%S.%fZ}"),
            log("", "sensor.room,{y},{at:%Y-%m-%dT%H:%M:%S.%fZ}"),
        ]
    ),
    "Klipper": log(
        "", "Stats {t:.1f}: mcu: bytes_write={ms} extruder: target=0 temp={y} pwm={u} sysload=0.1"
    ),
    "Marlin": log("", CLOCK + " -> ok T:{y}.00 /0.00 B:21.50 /0.00 @:{u} B@:0"),
    "a status that alternates": log("time,u,y,led", "{t},{u},{y},{led}", led=["red", "blue"] * 80),
}


@pytest.mark.parametrize("way", READ)
def test_it_is_read_without_a_doubt(way):
    record = read_record(READ[way])
    assert_clean(record)
    assert record.warnings == ()


WARNED = {
    "“Time_ms” (column 4) spans": log(
        "TimeString,u,y,Time_ms", CLOCK + ",{u},{y},{days:.2f}", days=45356538194 + T / 0.0864
    ),
    "The first was used": log(
        "Clock,Time (s),u,y", "{c:%H:%M:%S},{t},{u},{y}", c=moments(T + 3600 * (T > 40))
    ),
    "up to 8 s apart": log(
        "OP Time,OP,PV Time,PV", CLOCK + ",{u},{late:%H:%M:%S.%f},{y}", late=moments(T + 8)
    ),
    "from “°C” to “°F”": log("time,u,y", "{t},{u},{y} {unit}", unit=["°C"] * 150 + ["°F"] * 10),
    "Despite its name": log("time,temperature,power", "{t},{u},{y}"),
    "could also be “T1”": log("Time,T1,T2,Q1,Q2", "{t},{near},{y},0,{u}", near=Y / 5),
    "could also be column 1": log("", "{mode},{t},{u},{y}", mode=4 * (T > 3)),
    "could also be “heater on”": log("time,heater on,pwm,y", "{t},{on},{u},{y}", on=U > 30),
}


@pytest.mark.parametrize("words", WARNED)
def test_a_doubt_is_voiced(words):
    record = read_record(WARNED[words])
    assert_clean(record)
    assert any(words in warning for warning in record.warnings)


@pytest.mark.parametrize("words", [("OFF", "ON"), ("False", "True")])
def test_a_switch_is_0_or_1(words):
    content = log("Time,Heater,Temp", "{t},{state},{y}", state=[words[int(u > 30)] for u in U])
    assert read_record(content).u == pytest.approx(1.0 * (U > 30))


def test_a_clock_with_dots():
    content = log("Ora;u;y", "{c:%H.%M.%S};{u};{y}", c=moments(2 * T))
    assert read_record(content).t == pytest.approx(2 * T)


def test_a_named_time_is_kept_against_the_clock():
    record = read_record(log("Clock,Time (s),u,y", CLOCK + ",{i},{u},{y}"), time=2)
    assert record.t == pytest.approx(2 * T)
    assert "The first was used" in record.warnings[0]


def test_dots_between_semicolons_may_mark_thousands():
    def dotted(values):
        return log("t;u;y", "{i};{u};{v}", v=[f"{y:,.0f}".replace(",", ".") for y in values])

    assert "If it marks thousands" in read_record(dotted(2 * Y)).warnings[0]
    with pytest.raises(PidlabError, match="Give the decimal mark"):
        read_record(dotted(Y))
    record = read_record(dotted(Y), decimal=",")
    assert (record.y, record.warnings) == (pytest.approx(Y), ())


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (log("Time (sec x10),u,y", "{i},{u},{y}"), "multiplier"),
        (log("time_10ms,u,y", "{i},{u},{y}"), "multiplier"),
        (log("time,u,y", "{d:.9f},{u},{y}", d=739316.5 + T / 86400), "MATLAB's days"),
        (log("time,u,y", "{at:%Y%m%d%H%M%S}{part},{u},{y}", part=["000", "500"] * 80), "too long"),
        (log("time,u,y", "{w},{u},{y}", w=(T + 50) % 64), "stays at 60.*time restarts"),
    ],
)
def test_a_refusal_names_the_cause(content, reason):
    with pytest.raises(PidlabError, match=reason):
        read_record(content)


def test_a_refused_fit_repeats_what_the_reader_assumed():
    record = read_record(log("time,y", "{w},{y}", w=T % 30), step=1, step_time=50)
    with pytest.raises(PidlabError, match=r"no step.*time restarts"):
        fit(record)
