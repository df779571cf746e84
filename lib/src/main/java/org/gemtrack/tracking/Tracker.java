package org.gemtrack.tracking;

import java.util.ArrayList;
import java.util.function.IntConsumer;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.gem.Ending;

/** The one way of every event, from what the detector wrote to tracks, crossings and vertices. For one thread. */
public final class Tracker {
    private final Setup setup;
    private final IntConsumer progress;

    /** Those of the last event's detector. */
    private Steps steps;

    private record Steps(Detector detector, Clusterer clusterer, Search search, TrackFitter fitter) {}

    public Tracker(Setup setup) {
        this(setup, hits -> {});
    }

    /** Takes what is told how many hits a long search has tried. */
    public Tracker(Setup setup, IntConsumer progress) {
        this.setup = setup;
        this.progress = progress;
        steps = steps(setup, setup.detector(), progress);
    }

    private static Steps steps(Setup setup, Detector detector, IntConsumer progress) {
        return new Steps(
                detector,
                new Clusterer(detector),
                setup.rules().newSearch(detector, progress),
                new TrackFitter(detector, setup.rules(), setup.measuresLayers()));
    }

    @SuppressWarnings("ReferenceEquality") // Each period has one detector.
    public TrackedEvent track(Readout readout) {
        Detector detector = setup.conditions().at(readout.key());
        steps = detector == steps.detector ? steps : steps(setup, detector, progress);

        LayerClusters clusters = steps.clusterer.cluster(readout);
        var placed = new PlacedClusters(clusters, detector);
        Boolean shower = setup.isShower(readout, clusters);
        var proposals = new ArrayList<Search.Proposal>();
        Ending ending = steps.search.propose(readout, placed, proposals);
        TrackFitter.Fit fit = steps.fitter.fit(readout, placed, proposals, ending, Boolean.TRUE.equals(shower));
        return new TrackedEvent(readout, placed, fit.result(), fit.crossings(), shower, setup.vertices(fit.result()));
    }
}
