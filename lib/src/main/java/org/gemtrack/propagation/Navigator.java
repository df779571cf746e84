package org.gemtrack.propagation;

import java.util.ArrayList;
import java.util.Comparator;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Scatterer;
import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.Plane;
import org.gemtrack.geometry.Surface;

/** The surfaces of a detector, in the order in which a track meets them. Immutable. */
public final class Navigator {
    /**
     * A surface on the way.
     *
     * @param slot that of its sensor. A passive layer's is the one after the last sensor's
     * @param scattering the width of the kink that it gives the run's usual particle
     * @param tracks whether its clusters make tracks
     */
    public record Stop(Surface surface, int slot, double depth, double scattering, boolean tracks) {}

    private final Stop[] stops;

    public Navigator(Detector detector) {
        double softness = detector.beam().softness();
        var all = new ArrayList<Stop>();
        for (Sensor sensor : detector.sensors()) {
            all.add(new Stop(
                    sensor.plane(), all.size(), sensor.depth(), softness * sensor.scattering(), sensor.tracks()));
        }
        for (Scatterer layer : detector.scatterers()) {
            double each =
                    softness * layer.scattering() / Math.sqrt(layer.kinks().size());
            layer.kinks()
                    .forEach(depth -> all.add(new Stop(Plane.atDepth(depth), detector.size(), depth, each, false)));
        }
        stops = all.stream().sorted(Comparator.comparingDouble(Stop::depth)).toArray(Stop[]::new);
    }

    public int size() {
        return stops.length;
    }

    public Stop stop(int index) {
        return stops[index];
    }

    /** Returns a propagator whose reference plane is in the middle, where a track's place and slope are least correlated. */
    public Propagator newPropagator() {
        return new Propagator(stops.length == 0 ? 0 : (stops[0].depth + stops[stops.length - 1].depth) / 2);
    }
}
