package org.gemtrack.tracking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.gem.Fitted;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.shape.Line;
import org.gemtrack.trackfit.Trajectory;
import org.jspecify.annotations.Nullable;

/** The steps of an event in one detector, from its hits to its tracks and their crossings. For one thread. */
final class EventSteps {
    private static final String LINE = Line.FIT.label();

    private final Setup setup;
    private final Detector detector;
    private final Clusterer clusterer;
    private final Search search;
    private final Probe probe;
    private final @Nullable TwoStationProbe twoStations;
    private final boolean crosses;
    private final double[] resolution;

    private record Finished(Fitted track, Passage passage) {}

    EventSteps(Setup setup, Detector detector, IntConsumer progress) {
        this.setup = setup;
        this.detector = detector;
        TrackingRules rules =
                setup.rules().without(setup.detector().tracking().length - detector.tracking().length, detector);
        // A layer under test gets its clusters by the crossings, and so needs them even if nothing is measured.
        crosses = setup.measuresLayers() || detector.underTest().length > 0;
        clusterer = new Clusterer(detector);
        search = rules.newSearch(detector, crosses, progress);
        probe = new Probe(detector, rules);
        twoStations = setup.measuresLayers() ? TwoStationProbe.of(detector, probe) : null;
        resolution = rules.finder().resolutions(detector.axes().dimension());
    }

    TrackedEvent track(Readout readout) {
        var event = new Measurements(clusterer.cluster(readout), detector);
        Boolean shower = setup.isShower(readout, event.clusters);
        var proposals = new ArrayList<Search.Proposal>();
        Status status = search.find(readout, event, proposals);

        var tracks = new ArrayList<Fitted>(proposals.size());
        var passages = new ArrayList<Passage>(proposals.size());
        int used = event.clusters.pixels(), noise = used;
        for (Finished each : finish(event, proposals, !Boolean.TRUE.equals(shower))) {
            tracks.add(each.track);
            passages.add(each.passage);
            noise -= each.track.size();
        }
        Result result = Result.of(status, tracks, noise, readout.hits().size() - used, resolution);
        List<Crossing> trackless =
                twoStations == null || Boolean.TRUE.equals(shower) ? List.of() : twoStations.cross(event);
        return new TrackedEvent(readout, event, result, passages, trackless, shower, setup.vertices(result));
    }

    /** Crosses the layers with each track and gives it its hits. Returns those with most hits first. */
    private List<Finished> finish(Measurements event, List<Search.Proposal> proposals, boolean tests) {
        var trajectories = new ArrayList<Trajectory>(proposals.size());
        for (Search.Proposal proposal : proposals) {
            if (proposal.trajectory() != null) {
                trajectories.add(proposal.trajectory());
            }
        }
        var attached = new BitSet(0);
        var finished = new ArrayList<Finished>(proposals.size());
        for (Search.Proposal proposal : proposals) {
            Trajectory trajectory = proposal.trajectory();
            List<Crossing> crossings =
                    crosses && trajectory != null ? probe.cross(event, trajectory, trajectories, tests) : List.of();
            int[] hits = event.clusters.hitsOf(withTested(proposal.clusters(), crossings, attached));
            finished.add(
                    new Finished(fitted(proposal, hits), new Passage(trajectory, crossings, proposal.ambiguous())));
        }
        finished.sort((one, other) -> Fitted.LONGEST_FIRST.compare(one.track, other.track));
        return finished;
    }

    /** A cluster of a layer under test is listed with the first track that matches it, though it is not fitted. */
    private static int[] withTested(int[] clusters, List<Crossing> crossings, BitSet attached) {
        int[] all = clusters;
        for (Crossing crossing : crossings) {
            if (crossing.hasCluster() && !crossing.sensor().tracks() && !attached.get(crossing.cluster())) {
                attached.set(crossing.cluster());
                all = Arrays.copyOf(all, all.length + 1);
                all[all.length - 1] = crossing.cluster();
            }
        }
        return all;
    }

    private Fitted fitted(Search.Proposal proposal, int[] hits) {
        Track shape = proposal.shape();
        if (shape != null) {
            return new Fitted(
                    shape.shape(),
                    hits,
                    shape.points(),
                    shape.geometry(),
                    shape.chi2(),
                    shape.ndf(),
                    proposal.significance());
        }
        Trajectory fit = Objects.requireNonNull(proposal.trajectory());
        return new Fitted(
                LINE,
                hits,
                fit.size(),
                fit.chord().geometry(detector.axes()),
                fit.chi2(),
                fit.ndf(),
                proposal.significance());
    }
}
