package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Electronics;
import org.gemtrack.detector.Sensor;
import org.gemtrack.fit.Track;
import org.gemtrack.stats.Histogram;
import org.gemtrack.trackfit.TrackTime;
import org.gemtrack.tracking.TrackedEvent;

/** The rate of events against time, and each layer's times against its tracks'. They add exactly, in any order. */
public final class TimeSums implements Serializable {
    private static final int MOST_BINS = 500, RESIDUAL_BINS = 120;

    /** Residuals are shown up to so many of the widest resolution. */
    private static final double WINDOW = 6;

    private final List<Histogram> before, after;

    /** Events by their time in ns, less so many of its last bits. */
    private SortedMap<Long, Long> events = new TreeMap<>();

    private int bits;

    public TimeSums(Detector detector) {
        List<Electronics> all =
                detector.sensors().stream().map(Sensor::electronics).toList();
        double half = WINDOW
                * all.stream()
                        .mapToDouble(Electronics::timeResolution)
                        .filter(Double::isFinite)
                        .max()
                        .orElse(0);
        DoubleSummaryStatistics delays = DoubleStream.concat(
                        DoubleStream.of(0),
                        all.stream().mapToDouble(Electronics::delay).filter(Double::isFinite))
                .summaryStatistics();
        double margin = half + (delays.getMax() - delays.getMin()) / 20;
        before = half == 0
                ? List.of()
                : all.stream()
                        .map(unused ->
                                new Histogram(delays.getMin() - margin, delays.getMax() + margin, 4 * RESIDUAL_BINS))
                        .toList();
        after = before.stream()
                .map(unused -> new Histogram(-half, half, RESIDUAL_BINS))
                .toList();
    }

    /** Takes an event, and its time in ns. */
    public void add(TrackedEvent event, long time) {
        events.merge(time >> bits, 1L, Long::sum);
        narrow(bits);
        for (Track track : before.isEmpty() ? List.<Track>of() : event.tracks()) {
            int[] clusters = event.clustersOf(track);
            TrackTime all = TrackTime.of(event.measurements(), clusters);
            for (int cluster : clusters) {
                int slot = event.clusters().slot(cluster);
                // Against the track without this cluster.
                double residual = (event.clusters().time(cluster) - all.value())
                        / (1 - event.measurements().timeWeight(cluster) * all.error() * all.error());
                after.get(slot).add(residual);
                before.get(slot)
                        .add(residual
                                - event.detector()
                                        .sensor(slot)
                                        .electronics()
                                        .corrected(0, event.clusters().timeSignal(cluster)));
            }
        }
    }

    private void narrow(int least) {
        while (bits < least || (!events.isEmpty() && events.lastKey() - events.firstKey() >= MOST_BINS)) {
            var coarser = new TreeMap<Long, Long>();
            events.forEach((bin, count) -> coarser.merge(bin >> 1, count, Long::sum));
            events = coarser;
            bits++;
        }
    }

    public void add(TimeSums other) {
        narrow(other.bits);
        other.events.forEach((bin, count) -> events.merge(bin >> (bits - other.bits), count, Long::sum));
        narrow(bits);
        IntStream.range(0, before.size()).forEach(slot -> {
            before.get(slot).add(other.before.get(slot));
            after.get(slot).add(other.after.get(slot));
        });
    }

    /** Returns the length of a bin of {@link #rates}, in seconds. */
    public double step() {
        return Math.scalb(1e-9, bits);
    }

    /** Returns the events a second in each bin from the first event's. */
    public double[] rates() {
        return events.isEmpty()
                ? new double[0]
                : LongStream.rangeClosed(events.firstKey(), events.lastKey())
                        .mapToDouble(bin -> events.getOrDefault(bin, 0L) / step())
                        .toArray();
    }

    /** Returns each slot's residuals as they were read; none unless resolutions are known. */
    public List<Histogram> before() {
        return before;
    }

    public List<Histogram> after() {
        return after;
    }
}
