package org.gemtrack.align.fine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;

/** Runs the fine alignment alone, from layers that are placed roughly. */
final class Refined {
    private Refined() {}

    /** Starts from the true frames, shifted by a pixel each way in turn, with errors that are too wide. */
    static Iteration of(Stack stack, int events) {
        Detector truth = stack.each(layer -> layer.hot = 0).truth();
        Detector start = truth.with(slot -> {
            Sensor sensor = truth.sensor(slot);
            double[] moved = stack.layers[slot].placement().parameters();
            moved[Placement.SHIFT_U] += slot % 2 == 0 ? 0.02 : -0.02;
            return sensor.at(stack.layers[slot].placement().with(moved).frame(sensor.face()))
                    .withErrors(new Vector2(0.03, 0.03), 3e-4);
        });
        var clusterer = new Clusterer(start);
        List<LayerClusters> clusters =
                stack.run(0, events).stream().map(clusterer::cluster).toList();
        var moving = new TreeMap<Integer, Placement>();
        IntStream.range(0, truth.size()).forEach(slot -> moving.put(slot, Placement.mounted(Mounting.NOMINAL)));
        FineAlignment.Outcome outcome = new FineAlignment(
                        slot -> LayerOverrides.NONE, null, Collections.nCopies(truth.size(), new Vector2(1e-4, 1e-4)))
                .run(start, moving, new ClusteredEvents(clusters, Collections.nCopies(events, 0)), 4);
        assertThat(outcome.settled()).isTrue();
        return outcome.last();
    }
}
