package org.gemtrack.tracking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.gem.Fitted;
import org.gemtrack.shape.Geometry;
import org.gemtrack.shape.Line;
import org.gemtrack.trackfit.Chord;
import org.gemtrack.trackfit.Crossings;
import org.gemtrack.trackfit.Probe;
import org.gemtrack.trackfit.Smoother;
import org.gemtrack.trackfit.TrackState;

/** Turns a search's proposals into tracks: fits the straight ones with their kinks, and crosses the layers with them. */
final class TrackFitter {
    private static final String LINE = Line.FIT.label();

    private final Detector detector;
    private final Smoother smoother;
    private final Probe probe;
    private final boolean refits, crosses, testsSensors;
    private final double[] resolution;

    record Fit(Result result, Crossings crossings) {}

    /** Takes whether crossings are wanted. A layer under test gets its clusters by them, and so needs them anyway. */
    TrackFitter(Detector detector, TrackingRules rules, boolean wantsCrossings) {
        this.detector = detector;
        smoother = new Smoother(detector, 1);
        probe = new Probe(detector, rules.probing());
        refits = TrackingRules.hasOwnErrors(detector) || rules.searchIn(detector) == TrackingRules.SearchMethod.LAYERS;
        testsSensors = detector.sensors().stream().anyMatch(sensor -> sensor.role() == Sensor.Role.UNDER_TEST);
        crosses = wantsCrossings || testsSensors;
        resolution = rules.finder().resolutions(detector.axes().dimension());
    }

    Fit fit(Readout readout, PlacedClusters event, List<Search.Proposal> proposals, Status ending, boolean shower) {
        var crossings = new Crossings(event, crosses ? proposals.size() : 0);
        var attached = new BitSet(0);
        var tracks = new ArrayList<Fitted>(proposals.size());
        int used = event.clusters.pixels(), noise = used;
        for (Search.Proposal proposal : proposals) {
            int[] clusters = proposal.clusters();
            int count = inLayers(event, clusters), from = crossings.size();
            boolean smoothed = (refits || crosses) && proposal.isStraight() && smoother.fit(event, clusters, count);
            if (smoothed && crosses) {
                probe.cross(smoother, event, clusters, count, tracks.size(), !shower, crossings);
            }
            int[] hits =
                    event.clusters.hitsOf(testsSensors ? withTested(clusters, crossings, from, attached) : clusters);
            Track own = proposal.fitted();
            tracks.add(own == null || (smoothed && refits) ? line(event, proposal, count, hits) : withHits(own, hits));
            noise -= hits.length;
        }
        sort(tracks, crossings);
        return new Fit(Result.of(ending, tracks, noise, readout.hits().size() - used, resolution), crossings);
    }

    private static Fitted withHits(Track fit, int[] hits) {
        return new Fitted(fit.shape(), hits, fit.points(), fit.geometry(), fit.chi2(), fit.ndf(), fit.significance());
    }

    /** Returns how many of a track's clusters are not strangers, which come last. */
    private static int inLayers(PlacedClusters event, int[] clusters) {
        int found = Arrays.binarySearch(clusters, event.clusters.inLayers());
        return found < 0 ? -found - 1 : found;
    }

    /** A cluster of a layer under test is listed with the first track that matches it, though it is not fitted. */
    private static int[] withTested(int[] clusters, Crossings crossings, int from, BitSet attached) {
        int[] all = clusters;
        for (int k = from; k < crossings.size(); k++) {
            int cluster = crossings.cluster(k);
            if (cluster >= 0 && !crossings.sensor(k).tracks() && !attached.get(cluster)) {
                attached.set(cluster);
                all = Arrays.copyOf(all, all.length + 1);
                all[all.length - 1] = cluster;
            }
        }
        return all;
    }

    private Fitted line(PlacedClusters event, Search.Proposal proposal, int count, int[] hits) {
        int[] clusters = proposal.clusters();
        TrackState track = smoother.atMiddle();
        double first = event.w(clusters[0]), last = event.w(clusters[count - 1]);
        Geometry geometry = Chord.of(detector.axes(), smoother.ray, track, smoother.middle(), first, last);
        return new Fitted(
                LINE, hits, count, geometry, track.chi2, event.freedom(clusters, count), proposal.significance());
    }

    /** Puts the tracks with most hits first, and keeps the order of those that are equally long. */
    private static void sort(List<Fitted> tracks, Crossings crossings) {
        if (tracks.size() > 1) {
            var keys = new long[tracks.size()];
            Arrays.setAll(keys, t -> ((long) -tracks.get(t).size() << Integer.SIZE) + t);
            Arrays.sort(keys);
            var numbers = new int[keys.length];
            for (int number = 0; number < keys.length; number++) {
                numbers[(int) keys[number]] = number;
            }
            crossings.renumber(numbers);
            tracks.sort(Fitted.LONGEST_FIRST);
        }
    }
}
