import asyncio

from pidlab import panels
from tests.kit.driving import click, figures, messenger


def test_a_move_is_one_message_and_its_slow_work_follows_by_itself():
    panel, parcels, direct = panels.BalancedTuning(), [], []
    messenger(panel).send = lambda news, buffers: parcels.append((news["parcel"], buffers))
    for figure in figures(panel):
        for mark in figure.marks:
            mark.comm.publish_msg = lambda _, data, **more: direct.append(data)
    click(panel, "parcels", True)

    async def move():
        panel.set(ms=1.25)
        assert direct == []
        while panel.background.busy:
            await asyncio.sleep(0.01)

    asyncio.run(move())
    ((parts, buffers),) = parcels
    assert sum(count for *_, count in parts) == len(buffers) > 1
    assert any("y" in data["state"] for data in direct)
