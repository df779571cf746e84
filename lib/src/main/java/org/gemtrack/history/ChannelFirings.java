package org.gemtrack.history;

import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.ChannelMask;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.hits.Hits;
import org.gemtrack.stats.ChangePoint;

/**
 * When some channels of a layer fire, among some events in order. Only the events in which other channels of the layer fire
 * count, since a layer that is off says nothing of which are hot.
 */
final class ChannelFirings {
    final Map<Channel, BitSet> channels = new TreeMap<>();
    private final BitSet lit = new BitSet();
    private final int events;

    ChannelFirings(List<Readout> all, Detector detector, int slot, Collection<Channel> watched) {
        events = all.size();
        Sensor sensor = detector.sensor(slot);
        ChannelMask any = ChannelMask.NONE.withHot(watched);
        watched.forEach(channel -> channels.put(channel, new BitSet()));
        var byPlace = new HashMap<Channel, BitSet>();
        for (int index = 0; index < events; index++) {
            Hits hits = all.get(index).hits();
            for (int hit = 0; hit < hits.size(); hit++) {
                if (detector.slot(all.get(index), hit) == slot && hits.isFinite(hit)) {
                    var at = new Channel(
                            all.get(index).pad(hit),
                            detector.axes().u(hits, hit),
                            detector.axes().v(hits, hit));
                    (hides(any, at, sensor) ? byPlace.computeIfAbsent(at, unused -> nearest(at)) : lit).set(index);
                }
            }
        }
        channels.values().forEach(fired -> fired.and(lit));
    }

    private static boolean hides(ChannelMask mask, Channel at, Sensor sensor) {
        return mask.hides(at.id(), at.u(), at.v(), sensor.pitch());
    }

    private BitSet nearest(Channel at) {
        return Collections.min(
                        channels.entrySet(),
                        Comparator.comparingDouble(channel -> Math.hypot(
                                channel.getKey().u() - at.u(), channel.getKey().v() - at.v())))
                .getValue();
    }

    /** Returns the steps in how often some of them fire. A step can lie only at one of some indices, from the first to the end. */
    List<ChangePoint> steps(Collection<BitSet> some, int[] edges) {
        double[] fired = new double[edges.length], tries = new double[edges.length];
        for (int k = 1; k < edges.length; k++) {
            int from = edges[k - 1], to = edges[k];
            fired[k] = fired[k - 1]
                    + some.stream()
                            .mapToInt(channel -> channel.get(from, to).cardinality())
                            .sum();
            tries[k] = tries[k - 1] + some.size() * lit.get(from, to).cardinality();
        }
        return ChangePoint.in(
                        0,
                        edges.length - 1,
                        (from, split, to) -> ChangePoint.ofShares(
                                fired[split] - fired[from],
                                tries[split] - tries[from],
                                fired[to] - fired[split],
                                tries[to] - tries[split]),
                        SteadyState.TRIALS)
                .stream()
                .map(step -> new ChangePoint(edges[step.index()], edges[step.earliest()], edges[step.latest()]))
                .toList();
    }

    /** Returns a channel's rate before, between and after some steps. */
    double[] rates(BitSet fired, List<ChangePoint> steps) {
        int[] edges = IntStream.concat(
                        IntStream.concat(IntStream.of(0), steps.stream().mapToInt(ChangePoint::index)),
                        IntStream.of(events))
                .toArray();
        return IntStream.range(1, edges.length)
                .mapToDouble(k -> (double) fired.get(edges[k - 1], edges[k]).cardinality()
                        / Math.max(1, lit.get(edges[k - 1], edges[k]).cardinality()))
                .toArray();
    }
}
