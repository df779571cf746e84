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
import org.gemtrack.align.fine.FineAlignment;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerState;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.MixedEvents;
import org.gemtrack.event.Readout;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.trackfit.Trajectory;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;

/**
 * Tells the causes of a change apart by their evidence. A layer that is off has no hits. One that is out of step follows
 * the tracks of another event, and one that has moved follows them elsewhere. One that is merely less efficient follows
 * them as before, which is no change.
 */
final class ChangeDiagnosis {
    /** A layer is sought up to so many events early or late. */
    private static final int LONGEST_LAG = 64;

    /** So many tracks place a layer well enough, and so many would have shown a correlation. */
    private static final int ENOUGH = 4000, TELLING = 200;

    /** A cluster matches a track if it adds less χ² than this. */
    private static final double MATCH = 12;

    /** Real tracks are at least so many times those of mixed events. */
    private static final int ABOVE_CHANCE = 3;

    private final HypothesisTrial trial;
    private final SteadyState steady;
    private final int from, to;
    private final EventBlock seen;
    private final List<LayerState> before, states;
    private final Map<Integer, CoarsePlacement> found = new TreeMap<>();

    /** Takes a range of events that are alike, and what they look like in some states. */
    ChangeDiagnosis(HypothesisTrial trial, SteadyState steady, int from, EventBlock seen, List<LayerState> before) {
        this.trial = trial;
        this.steady = steady;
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
            // A sensor under test may really be that poor, but a layer of the telescope then has only its noise.
            boolean dim = trial.base.sensor(slot).tracks() && steady.losesHits(seen, slot);
            if (steady.isDark(seen, slot)
                    || ((dim || before.get(slot).status() == LayerState.Status.OFF) && !steady.isLit(seen, slot))) {
                states.set(slot, states.get(slot).as(LayerState.Status.OFF, 0));
            }
        }
        BitSet core = core();
        if (core.isEmpty()) {
            return states.equals(before) || states.stream().allMatch(LayerState::isOn)
                    ? Optional.empty()
                    : Optional.of(states);
        }
        Detector held = trial.detector(states);
        Detector ofCore = held.with(slot -> held.sensor(slot).tracks() && !core.get(slot)
                ? held.sensor(slot).as(Sensor.Role.UNDER_TEST)
                : held.sensor(slot));
        List<TrackedEvent> tracked = Tracker.trackAll(trial.setup(ofCore), events());
        Arrays.stream(slots())
                .filter(slot -> !core.get(slot) && states.get(slot).isOn())
                .forEach(slot -> seek(slot, ofCore, tracked));
        preferLate(core);
        return placed();
    }

    private int[] slots() {
        return IntStream.range(0, states.size())
                .filter(slot -> trial.base.sensor(slot).isUsed())
                .toArray();
    }

    private List<Readout> events() {
        return trial.inStep(from, to, states);
    }

    /** Returns the most layers that still make tracks together; none unless those are three, and their tracks are no chance. */
    private BitSet core() {
        Detector detector = trial.detector(states);
        List<BitSet> all = Tracker.trackAll(trial.setup(detector, detector.tracking().length / 3), events()).stream()
                .flatMap(event -> event.trajectories()
                        .map(track -> Arrays.stream(track.clusters())
                                .map(event.clusters()::slot)
                                .collect(BitSet::new, BitSet::set, BitSet::or)))
                .toList();
        int usual = (int) Quantiles.of(all.stream().mapToDouble(BitSet::cardinality), 0.75);
        List<BitSet> longer =
                all.stream().filter(track -> track.cardinality() >= usual).toList();
        if (longer.size() < FineAlignment.FEWEST_TRACKS / 2) {
            return new BitSet();
        }
        int anchor = Collections.max(
                Arrays.stream(slots()).boxed().toList(),
                Comparator.comparingInt(slot -> through(longer, slot).size()));
        List<BitSet> anchored = through(longer, anchor);
        BitSet core = Arrays.stream(slots())
                .filter(slot -> 2 * through(anchored, slot).size() > anchored.size())
                .collect(BitSet::new, BitSet::set, BitSet::or);
        boolean real = longer.size() >= ABOVE_CHANCE * Tracker.byChance(trial.setup(detector, usual), events());
        return core.cardinality() >= 3 && real ? core : new BitSet();
    }

    private static List<BitSet> through(List<BitSet> tracks, int slot) {
        return tracks.stream().filter(track -> track.get(slot)).toList();
    }

    /** Looks for a layer's clusters in other events, and then in other places. */
    private void seek(int slot, Detector ofCore, List<TrackedEvent> tracked) {
        long[] matches = matches(slot, ofCore, tracked);
        int best = Collections.max(
                IntStream.range(0, matches.length).boxed().toList(), Comparator.comparingLong(k -> matches[k]));
        double chance = Quantiles.median(Arrays.stream(matches).asDoubleStream());
        boolean follows = matches[best] > chance + SteadyState.SIGMAS * Math.sqrt(chance + 1);
        if (follows && matches[best] - chance > 2 * (matches[LONGEST_LAG] - chance)) {
            states.set(slot, states.get(slot).as(LayerState.Status.OUT_OF_STEP, best - LONGEST_LAG));
        }
        int tracks = TrackedEvent.tracks(tracked);
        long tests = tracked.stream()
                .flatMap(event -> event.passages().stream())
                .map(passage -> passage.crossing(slot))
                .filter(crossing -> crossing != null && crossing.isTested())
                .count();
        double least = SteadyState.LOST * steady.efficiency(slot) * tests;
        if ((matches[best] - chance < least || !follows) && !ofCore.sensor(slot).isOnePad()) {
            List<LayerClusters> clusters =
                    tracked.stream().map(TrackedEvent::clusters).toList();
            CoarsePlacement coarse = CoarsePlacement.byTracks(ofCore, slot, tracked, clusters);
            // A sensor that is barely efficient has little but noise, which follows nothing either.
            boolean busy =
                    clusters.stream().mapToInt(event -> event.count(slot)).sum() > least;
            if (coarse != null) {
                found.put(slot, coarse);
            } else if (!follows && tracks >= TELLING && busy) {
                states.set(slot, states.get(slot).as(LayerState.Status.OUT_OF_STEP, 0));
            }
        }
    }

    /** Counts the tracks that find a cluster, for each lag from the earliest. */
    private long[] matches(int slot, Detector ofCore, List<TrackedEvent> tracked) {
        var clusterer = new Clusterer(ofCore);
        List<Measurements> near = IntStream.range(-LONGEST_LAG, to - from + LONGEST_LAG)
                .mapToObj(
                        lag -> new Measurements(clusterer.cluster(MixedEvents.after(trial.events, from, lag)), ofCore))
                .toList();
        var matches = new long[2 * LONGEST_LAG + 1];
        for (int index = 0; index < tracked.size(); index++) {
            for (Trajectory track : tracked.get(index).trajectories().toList()) {
                for (int lag = 0; lag < matches.length; lag++) {
                    matches[lag] += track.predictions()[slot].nearest(near.get(index + lag), slot, MATCH) >= 0 ? 1 : 0;
                }
            }
        }
        return matches;
    }

    /** Of two equal arms, either can be said to have slipped. Readouts fall behind more often than ahead. */
    private void preferLate(BitSet core) {
        int[] early = Arrays.stream(trial.base.tracking())
                .filter(slot -> states.get(slot).offset() < 0)
                .toArray();
        if (early.length >= core.cardinality()) {
            int lead = states.get(early[0]).offset();
            for (int slot : slots()) {
                int offset = states.get(slot).offset() - lead;
                if (states.get(slot).isUsable()) {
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
        Detector believed = trial.detector(states);
        var moving = new Realignment(trial.setup(believed));
        found.forEach(moving::loosen);
        List<LayerState> fitted = states;
        while (true) {
            if (!moving.slots().isEmpty()) {
                Optional<List<LayerState>> fit = moving.fit(states, events());
                if (fit.isEmpty()) {
                    // What was found of the other layers still holds.
                    return Optional.of(states)
                            .filter(some ->
                                    !some.equals(before) && !some.stream().allMatch(LayerState::isOn));
                }
                fitted = fit.get();
            }
            Optional<SteadyState.Symptom> next = steady.move(
                    trial.sum(from, to, fitted),
                    slot -> !moving.slots().contains(slot) && states.get(slot).isUsable());
            // Two layers must stay, or the frame would be lost.
            long held = Arrays.stream(believed.tracking())
                    .filter(slot -> !moving.slots().contains(slot))
                    .count();
            if (next.isEmpty()
                    || (held <= 2 && believed.sensor(next.get().slot()).tracks())) {
                break;
            }
            int slot = next.get().slot();
            moving.loosen(slot, !believed.sensor(slot).tracks() || next.get().move() == EventBlock.STRETCH);
        }
        var comparison = new LayerStateComparison(trial.base);
        List<LayerState> all = fitted;
        return Optional.of(IntStream.range(0, all.size())
                .mapToObj(slot ->
                        comparison.samePlace(slot, all.get(slot), states.get(slot)) ? states.get(slot) : all.get(slot))
                .toList());
    }
}
