package org.gemtrack.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gemtrack.align.Realignment;
import org.gemtrack.align.coarse.CoarsePlacement;
import org.gemtrack.align.fine.ClusteredEvents;
import org.gemtrack.align.fine.FineAlignment;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerState;
import org.gemtrack.detector.Sensor;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.trackfit.Prediction;
import org.gemtrack.trackfit.Smoother;

/**
 * Tells the causes of a change apart by their evidence. A layer that is off has no hits. One that is out of step follows
 * the tracks of another event, and one that has moved follows them elsewhere. One that is merely less efficient follows
 * them as before, which is no change.
 */
final class Diagnosis {
    /** A layer is sought up to so many events early or late. */
    private static final int LONGEST_LAG = 64;

    /** So many tracks place a layer well enough, and so many would have shown a correlation. */
    private static final int ENOUGH = 4000, TELLING = 200;

    /** A cluster matches a track if it adds less χ² than this. */
    private static final double MATCH = 12;

    /** Real tracks are at least so many times those of mixed events. */
    private static final int ABOVE_CHANCE = 3;

    private final Observer observer;
    private final Norm norm;
    private final int from, to;
    private final EventBlock seen;
    private final List<LayerState> before, states;
    private final Map<Integer, CoarsePlacement> found = new TreeMap<>();

    /** Takes a range of events that are alike, and what they look like in some states. */
    Diagnosis(Observer observer, Norm norm, int from, EventBlock seen, List<LayerState> before) {
        this.observer = observer;
        this.norm = norm;
        this.from = from;
        this.seen = seen;
        this.before = before;
        to = from
                + (int) Math.min(
                        (double) seen.size(), (double) ENOUGH * seen.size() / Math.max(seen.tracks(), seen.events()));
        states = new ArrayList<>(before.stream().map(LayerState::switchedOn).toList());
    }

    /** Returns the states that explain the events, which may be the old ones. There are none if too little can be relied on. */
    Optional<List<LayerState>> explain() {
        for (int slot : slots()) {
            if (norm.isDark(seen, slot)
                    || (before.get(slot).status() == LayerState.Status.OFF && !norm.isLit(seen, slot))) {
                states.set(slot, states.get(slot).as(LayerState.Status.OFF, 0));
            }
        }
        BitSet core = core();
        if (core.isEmpty()) {
            return states.equals(before) || states.stream().allMatch(LayerState::isOn)
                    ? Optional.empty()
                    : Optional.of(states);
        }
        Detector held = observer.detector(states);
        Detector ofCore = held.with(slot -> held.sensor(slot).tracks() && !core.get(slot)
                ? held.sensor(slot).as(Sensor.Role.UNDER_TEST)
                : held.sensor(slot));
        List<ClusteredEvents.Found> tracks = observer.tracks(ofCore, events(), observer.fewest(ofCore));
        Arrays.stream(slots())
                .filter(slot -> !core.get(slot) && states.get(slot).isOn())
                .forEach(slot -> seek(slot, ofCore, tracks));
        preferLate(core);
        return placed();
    }

    private int[] slots() {
        return IntStream.range(0, states.size())
                .filter(slot -> observer.base.sensor(slot).role() != Sensor.Role.LEFT_OUT)
                .toArray();
    }

    private ClusteredEvents events() {
        return observer.inStep(from, to, states);
    }

    /** Returns the most layers that still make tracks together; none unless those are three, and their tracks are no chance. */
    private BitSet core() {
        Detector detector = observer.detector(states);
        int fewest = Math.max(3, detector.tracking().length / 3);
        List<ClusteredEvents.Found> all = observer.tracks(detector, events(), fewest);
        double usual = Quantiles.of(all.stream().mapToDouble(track -> track.clusters().length), 0.75);
        List<BitSet> longer = all.stream()
                .filter(track -> track.clusters().length >= usual)
                .map(track -> Arrays.stream(track.clusters())
                        .map(track.event().clusters::slot)
                        .collect(BitSet::new, BitSet::set, BitSet::or))
                .toList();
        var core = new BitSet();
        if (longer.size() >= FineAlignment.FEWEST_TRACKS / 2) {
            int anchor = Collections.max(
                    Arrays.stream(slots()).boxed().toList(),
                    Comparator.comparingLong(slot ->
                            longer.stream().filter(track -> track.get(slot)).count()));
            List<BitSet> through =
                    longer.stream().filter(track -> track.get(anchor)).toList();
            Arrays.stream(slots())
                    .filter(slot -> 2
                                    * through.stream()
                                            .filter(track -> track.get(slot))
                                            .count()
                            > through.size())
                    .forEach(core::set);
            int chance = observer.tracks(detector, events().mixed(states.size(), states.size()), (int) usual)
                    .size();
            if (core.cardinality() < 3 || ABOVE_CHANCE * chance > longer.size()) {
                core.clear();
            }
        }
        return core;
    }

    /** Looks for a layer's clusters in other events, and then in other places. */
    private void seek(int slot, Detector ofCore, List<ClusteredEvents.Found> tracks) {
        long[] matches = matches(slot, ofCore, tracks);
        int best = Collections.max(
                IntStream.range(0, matches.length).boxed().toList(), Comparator.comparingLong(k -> matches[k]));
        double chance = Quantiles.median(Arrays.stream(matches).asDoubleStream());
        boolean follows = matches[best] > chance + Norm.SURE * Math.sqrt(chance + 1);
        if (follows && matches[best] - chance > 2 * (matches[LONGEST_LAG] - chance)) {
            states.set(slot, states.get(slot).as(LayerState.Status.OUT_OF_STEP, best - LONGEST_LAG));
        }
        if (matches[best] - chance < Norm.LOST * norm.efficiency(slot) * tracks.size() || !follows) {
            CoarsePlacement coarse = CoarsePlacement.byTracks(
                    ofCore, slot, events().clusters(), ClusteredEvents.crossings(tracks, ofCore, slot));
            if (coarse != null) {
                found.put(slot, coarse);
            } else if (!follows && tracks.size() >= TELLING && isBusy(slot, tracks.size())) {
                states.set(slot, states.get(slot).as(LayerState.Status.OUT_OF_STEP, 0));
            }
        }
    }

    /** A sensor that is barely efficient has little but noise, which follows nothing either. */
    private boolean isBusy(int slot, int tracks) {
        return events().clusters().stream().mapToInt(event -> event.count(slot)).sum()
                > Norm.LOST * norm.efficiency(slot) * tracks;
    }

    /** Counts the tracks that find a cluster, for each lag from the earliest. */
    private long[] matches(int slot, Detector ofCore, List<ClusteredEvents.Found> tracks) {
        List<PlacedClusters> near = IntStream.range(from - LONGEST_LAG, to + LONGEST_LAG)
                .mapToObj(index -> new PlacedClusters(observer.event(index), ofCore))
                .toList();
        var matches = new long[2 * LONGEST_LAG + 1];
        var smoother = new Smoother(ofCore, 1);
        for (ClusteredEvents.Found track : tracks) {
            smoother.fit(track.event(), track.clusters(), track.clusters().length);
            Prediction at = smoother.without(slot);
            for (int lag = 0; lag < matches.length; lag++) {
                matches[lag] += at.nearest(near.get(track.index() + lag), slot, MATCH, null) >= 0 ? 1 : 0;
            }
        }
        return matches;
    }

    /** Of two equal arms, either can be said to have slipped. Readouts fall behind more often than ahead. */
    private void preferLate(BitSet core) {
        int[] early = Arrays.stream(observer.base.tracking())
                .filter(slot -> states.get(slot).offset() < 0)
                .toArray();
        if (early.length >= core.cardinality()) {
            int lead = states.get(early[0]).offset();
            for (int slot : slots()) {
                int offset = states.get(slot).offset() - lead;
                if (Observer.isUsable(states.get(slot))) {
                    states.set(
                            slot,
                            states.get(slot)
                                    .as(offset == 0 ? LayerState.Status.ON : LayerState.Status.OUT_OF_STEP, offset));
                }
            }
        }
    }

    /** Fits the layers that were found elsewhere, and then adds the one whose residuals are most off, until none is. */
    private Optional<List<LayerState>> placed() {
        Detector believed = observer.detector(states);
        var moving = new Realignment(believed);
        found.forEach((slot, coarse) -> moving.loosen(slot, states.get(slot).placement(), coarse));
        List<LayerState> fitted = states;
        while (true) {
            if (!moving.slots().isEmpty()) {
                Optional<List<LayerState>> fit = moving.fit(states, events(), observer.fewest(believed));
                if (fit.isEmpty()) {
                    return fit;
                }
                fitted = fit.get();
            }
            Optional<Norm.Symptom> next = norm.move(
                    observer.sum(observer.detector(fitted), events()),
                    slot -> !moving.slots().contains(slot) && Observer.isUsable(states.get(slot)));
            // Two layers must stay, or the frame would be lost.
            long held = Arrays.stream(believed.tracking())
                    .filter(slot -> !moving.slots().contains(slot))
                    .count();
            if (next.isEmpty()
                    || (held <= 2 && believed.sensor(next.get().slot()).tracks())) {
                break;
            }
            int slot = next.get().slot();
            moving.loosen(
                    slot,
                    states.get(slot).placement(),
                    !believed.sensor(slot).tracks() || next.get().move() == EventBlock.STRETCH);
        }
        var likeness = new Likeness(observer.base);
        List<LayerState> all = fitted;
        return Optional.of(IntStream.range(0, all.size())
                .mapToObj(slot ->
                        likeness.samePlace(slot, all.get(slot), states.get(slot)) ? states.get(slot) : all.get(slot))
                .toList());
    }
}
