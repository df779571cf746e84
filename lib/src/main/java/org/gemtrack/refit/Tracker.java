package org.gemtrack.refit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.gemtrack.detector.Clusterer;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerClusters;
import org.gemtrack.detector.Readout;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.Workspace;
import org.gemtrack.gem.Ending;
import org.gemtrack.gem.Fitted;
import org.gemtrack.gem.Solution;
import org.gemtrack.gem.robust.Significance;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Geometry;
import org.gemtrack.shape.Line;

/** Takes a detector's events from raw hits to tracks and their crossings. For one thread. */
public final class Tracker {
    private static final String LINE = Line.FIT.label();

    private final Detector detector;
    private final Tracking rules;
    private final double[] resolution;
    private final Clusterer clusterer;
    private final Workspace workspace;
    private final LayerSearch search;
    private final Chance chance;
    private final Refit refit;
    private final Prober prober;

    /** A track by its clusters. */
    private record Probed(Fitted track, List<Crossing> crossings) {}

    public Tracker(Detector detector, Tracking rules) {
        this.detector = detector;
        this.rules = rules;
        resolution = rules.finder().resolutions(detector.axes().dimension());
        clusterer = new Clusterer(detector);
        workspace = rules.mode() == Tracking.Mode.GEM
                ? rules.finder().workspace()
                : rules.finder().resolution(Widths.ofStraightLines(detector)).workspace();
        search = new LayerSearch(detector, rules.tails(), fewest());
        chance = new Chance(detector);
        refit = new Refit(detector, 1);
        prober = new Prober(detector, rules);
    }

    private int fewest() {
        return Math.max(3, Math.max(rules.fewestHits(), rules.fewestLayers()));
    }

    public Tracked track(Readout readout) {
        LayerClusters clusters = clusterer.cluster(readout);
        var event = new Placed(clusters, detector);
        var tracks = new ArrayList<Probed>();
        Ending ending = rules.mode() == Tracking.Mode.LAYER_SEARCH ? search(event, tracks) : propose(event, tracks);
        attachUnderTest(clusters, tracks);
        return result(readout.hits(), clusters, ending, tracks);
    }

    /** Finds the crossings of tracks that were found in the hits themselves. */
    public Tracked probe(Hits hits, Result result) {
        LayerClusters clusters = clusterer.cluster(new Readout(hits, null));
        var event = new Placed(clusters, detector);
        int[] clusterOf = clusters.ofHits(hits.size());
        var crossings = new ArrayList<List<Crossing>>();
        for (Track track : result.tracks()) {
            int[] own = Arrays.stream(track.hits())
                    .map(hit -> clusterOf[hit])
                    .filter(c -> c >= 0)
                    .sorted()
                    .distinct()
                    .toArray();
            boolean crosses = track.shape().equals(LINE) && own.length > 1 && refit.smooth(event, own, own.length);
            crossings.add(crosses ? prober.probe(refit, event, own) : List.of());
        }
        return new Tracked(hits, clusters, result, crossings);
    }

    private Ending search(Placed event, List<Probed> tracks) {
        if (event.clusters.size() < fewest()) {
            return Ending.TOO_FEW_HITS;
        }
        List<Candidate> found = search.find(event);
        chance.load(event.clusters);
        double least = event.clusters.size() < Significance.FEWEST_JUDGED
                ? Double.NEGATIVE_INFINITY
                : -Math.log10(rules.falseTracks());
        for (Candidate candidate : found) {
            double significance = chance.significance(event.clusters, candidate);
            if (significance < least) {
                continue;
            } else if (tracks.size() == rules.mostTracks()) {
                return Ending.TRACK_LIMIT;
            }
            chance.take(event.clusters, candidate);
            int[] clusters = candidate.clusters();
            refit.smooth(event, clusters, clusters.length);
            tracks.add(new Probed(line(event, clusters, significance), prober.probe(refit, event, clusters)));
        }
        return search.gaveUp() ? Ending.TRACK_LIMIT : Ending.OK;
    }

    private Ending propose(Placed event, List<Probed> tracks) {
        LayerClusters all = event.clusters;
        Result result = workspace.find(
                all.placed(detector, c -> detector.sensor(all.slot(c)).tracks()));
        for (Track track : result.tracks()) {
            int[] clusters = track.hits();
            boolean crosses = track.shape().equals(LINE) && refit.smooth(event, clusters, clusters.length);
            Fitted fitted = crosses && rules.mode() == Tracking.Mode.GEM_AND_REFIT
                    ? line(event, clusters, track.significance())
                    : new Fitted(
                            track.shape(),
                            clusters,
                            track.points(),
                            track.geometry(),
                            track.chi2(),
                            track.ndf(),
                            track.significance());
            tracks.add(new Probed(fitted, crosses ? prober.probe(refit, event, clusters) : List.of()));
        }
        return result.status() == Status.EMPTY
                ? Ending.TOO_FEW_HITS
                : Ending.valueOf(result.status().name());
    }

    private Fitted line(Placed event, int[] clusters, double significance) {
        Estimate track = refit.fit();
        Geometry geometry = Chord.of(
                detector.axes(),
                refit.ray,
                track,
                refit.middle(),
                event.ws[clusters[0]],
                event.ws[clusters[clusters.length - 1]]);
        int ndf = detector.axes().across() * (clusters.length - 2);
        return new Fitted(LINE, clusters, clusters.length, geometry, track.chi2, ndf, significance);
    }

    /** The cluster of a layer under test is listed with the first track that matches it, though not fitted. */
    private void attachUnderTest(LayerClusters clusters, List<Probed> tracks) {
        var attached = new BitSet();
        tracks.replaceAll(probed -> {
            int[] all = probed.track.hits();
            for (Crossing crossing : probed.crossings) {
                Crossing.Match match = crossing.match();
                if (match != null && !detector.sensor(crossing.slot()).tracks() && !attached.get(match.cluster())) {
                    attached.set(match.cluster());
                    all = Arrays.copyOf(all, all.length + 1);
                    all[all.length - 1] = match.cluster();
                }
            }
            int[] hits = clusters.hitsOf(all);
            return new Probed(probed.track.expanded(unused -> hits), probed.crossings);
        });
    }

    private Tracked result(Hits hits, LayerClusters clusters, Ending ending, List<Probed> tracks) {
        tracks.sort((a, b) -> Fitted.LONGEST_FIRST.compare(a.track, b.track));
        var fitted = new ArrayList<Fitted>(tracks.size());
        var crossings = new ArrayList<List<Crossing>>(tracks.size());
        int noise = clusters.pixels();
        for (Probed probed : tracks) {
            fitted.add(probed.track);
            crossings.add(probed.crossings);
            noise -= probed.track.size();
        }
        int[] clusterOf = clusters.ofHits(hits.size());
        var solution = new Solution(
                hits.size() == 0 ? Ending.EMPTY : ending,
                fitted,
                noise,
                hits.size() - clusters.pixels(),
                0,
                resolution);
        return new Tracked(detector.place(hits, hit -> clusterOf[hit] >= 0), clusters, Result.of(solution), crossings);
    }
}
