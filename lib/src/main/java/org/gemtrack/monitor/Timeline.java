package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.trackfit.ExpectedWidths;
import org.gemtrack.tracking.TrackedEvent;

/** One run in a few periods, by its events' numbers. Timelines add exactly, in any order. */
public final class Timeline implements Serializable {

    private static final int MOST_PERIODS = 16;

    private final double[] perWidth;
    private final int layers;

    /** By event number, less so many of its last bits. */
    private SortedMap<Long, EventBlock> periods = new TreeMap<>();

    private int bits;

    public Timeline(Detector detector) {
        perWidth = ExpectedWidths.ofLocalResiduals(detector).stream()
                .flatMapToDouble(width -> DoubleStream.of(1 / width.u(), 1 / width.v()))
                .toArray();
        layers = detector.size();
    }

    public void add(TrackedEvent event) {
        period(event.readout().key().number()).add(event, perWidth);
        narrow();
    }

    public Timeline add(Timeline other) {
        regroup(Math.max(bits, other.bits));
        other.periods.values().forEach(period -> period(period.first).add(period));
        narrow();
        return this;
    }

    private EventBlock period(long number) {
        return periods.computeIfAbsent(number >> bits, unused -> new EventBlock(layers));
    }

    private void narrow() {
        while (periods.size() > MOST_PERIODS) {
            regroup(bits + 1);
        }
    }

    private void regroup(int lessBits) {
        Collection<EventBlock> old = periods.values();
        bits = lessBits;
        periods = new TreeMap<>();
        old.forEach(period -> periods.merge(period.first >> bits, period, EventBlock::add));
    }

    List<EventBlock> periods() {
        return List.copyOf(periods.values());
    }

    EventBlock sum(List<EventBlock> some) {
        var sum = new EventBlock(layers);
        some.forEach(sum::add);
        return sum;
    }
}
