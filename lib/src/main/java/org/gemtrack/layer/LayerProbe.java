package org.gemtrack.layer;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.detector.Side;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.trackfit.Crossings;
import org.gemtrack.trackfit.Probe;
import org.gemtrack.trackfit.Smoother;
import org.hipparchus.linear.ArrayRealVector;

/** Tests each layer with straight tracks that are fitted again without it. Residuals are measured on up to three axes. */
public final class LayerProbe {
    private final LayerSurvey survey;
    private final Detector detector;
    private final Clusterer clusterer;
    private final Smoother smoother;
    private final Probe probe;
    private final SortedMap<Integer, LayerTally> tallies = new TreeMap<>();

    LayerProbe(LayerSurvey survey) {
        this.survey = survey;
        detector = survey.detector;
        clusterer = new Clusterer(detector);
        smoother = new Smoother(detector, 1);
        probe = new Probe(detector, survey.rules);
        detector.sensors()
                .forEach(sensor ->
                        tallies.put(sensor.layer(), new LayerTally(survey.resolution, survey.rules.window())));
    }

    /** Returns the tally of each layer that was surveyed. */
    public SortedMap<Integer, LayerTally> tallies() {
        return new TreeMap<>(tallies);
    }

    /** Probes every layer with an event's straight tracks. */
    public void add(Hits hits, List<Track> tracks) {
        addAndTell(hits, tracks, (layer, u, v, side, tested, passed) -> {});
    }

    /** No part of the API: its listener's package is not exported. */
    @SuppressWarnings("exports")
    public void addAndTell(Hits hits, List<Track> tracks, Side.Listener listener) {
        var event = new PlacedClusters(clusterer.cluster(Readout.of(hits)), detector);
        int[] clusterOf = event.clusters.ofHits(hits.size());
        var crossings = new Crossings(event, tracks.size());
        for (Track track : tracks) {
            int[] clusters = Arrays.stream(track.hits())
                    .map(hit -> clusterOf[hit])
                    .filter(cluster -> cluster >= 0 && cluster < event.clusters.inLayers())
                    .sorted()
                    .toArray();
            if (smoother.fit(event, clusters, clusters.length)) {
                probe.cross(smoother, event, clusters, clusters.length, 0, true, crossings);
            }
        }
        IntStream.range(0, crossings.size()).forEach(crossing -> tally(crossings, crossing, listener));
    }

    private void tally(Crossings crossings, int crossing, Side.Listener listener) {
        Side side = crossings.side(crossing);
        Sensor sensor = crossings.sensor(crossing);
        var residual = new double[survey.resolution.length];
        Arrays.setAll(residual, axis -> survey.isAcross(axis) ? crossings.residual(crossing, axis) : 0);
        // The window is in resolutions here, and so is narrower than the probe's.
        double distance = new ArrayRealVector(residual)
                .ebeDivide(new ArrayRealVector(survey.resolution))
                .getNorm();
        boolean passed = distance < survey.rules.window(), tested = crossings.isTested(crossing);
        LayerTally tally = Objects.requireNonNull(tallies.get(sensor.layer()));
        if (tested) {
            tally.addTest(passed ? residual : null);
        } else if (side != null && passed && !sensor.face().flat()) {
            tally.residuals.add(residual);
        }
        if (side != null && sensor.face().flat()) {
            listener.crossed(
                    sensor.layer(), crossings.local(crossing, 0), crossings.local(crossing, 1), side, tested, passed);
        }
    }
}
