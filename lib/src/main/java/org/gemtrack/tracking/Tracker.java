package org.gemtrack.tracking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Moment;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.Status;

/** The one way of every event, from what the detector wrote to tracks, crossings and vertices. For one thread. */
public final class Tracker {
    /** Events come mostly in order, so few epochs are at hand at once. */
    private static final int MOST_EPOCHS = 64;

    private final Setup setup;
    private final IntConsumer progress;

    /** Those of the epochs that were met last. */
    private final Map<Conditions.Epoch, Steps> recent = new HashMap<>();

    private record Steps(
            Detector detector, Clusterer clusterer, Search search, CloseTracks close, TrackFitter fitter) {}

    public Tracker(Setup setup) {
        this(setup, hits -> {});
    }

    /** Takes what is told how many hits a long search has tried. */
    public Tracker(Setup setup, IntConsumer progress) {
        this.setup = setup;
        this.progress = progress;
    }

    private Steps steps(Moment moment) {
        Detector detector = setup.conditions().at(moment);
        TrackingRules rules =
                setup.rules().without(setup.detector().tracking().length - detector.tracking().length, detector);
        return new Steps(
                detector,
                new Clusterer(detector),
                rules.newSearch(detector, progress),
                new CloseTracks(detector),
                new TrackFitter(detector, rules, setup.measuresLayers()));
    }

    public TrackedEvent track(Readout readout) {
        if (recent.size() > MOST_EPOCHS) {
            recent.clear();
        }
        Steps steps = recent.computeIfAbsent(setup.conditions().epoch(readout), epoch -> steps(Moment.of(readout)));

        LayerClusters clusters = steps.clusterer.cluster(readout);
        var placed = new PlacedClusters(clusters, steps.detector);
        Boolean shower = setup.isShower(readout, clusters);
        var proposals = new ArrayList<Search.Proposal>();
        Status ending = steps.search.propose(readout, placed, proposals);
        if (proposals.size() > 1 && steps.detector.hasStrips()) {
            placed = steps.close.untangle(
                    placed, proposals.stream().map(Search.Proposal::clusters).toList());
        }
        TrackFitter.Fit fit = steps.fitter.fit(readout, placed, proposals, ending, Boolean.TRUE.equals(shower));
        var ambiguous = new BitSet(0);
        for (Search.Proposal proposal : proposals) {
            if (proposal.ambiguous()) {
                Arrays.stream(clusters.hitsOf(proposal.clusters())).forEach(ambiguous::set);
            }
        }
        return new TrackedEvent(
                readout, placed, fit.result(), fit.crossings(), shower, setup.vertices(fit.result()), ambiguous);
    }
}
