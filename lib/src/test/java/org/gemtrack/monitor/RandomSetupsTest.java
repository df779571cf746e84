package org.gemtrack.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.align.Aligner;
import org.gemtrack.align.Alignment;
import org.gemtrack.align.Anchors;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Response;
import org.gemtrack.event.Key;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Measurement;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Rig;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.sim.beamline.TruePlane;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.Showers;
import org.gemtrack.survey.Strips;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.Tracker;
import org.gemtrack.tracking.TrackingRules;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Draws test-beam set-ups at random, and holds each figure's error against the truth. {@code -Dsetups=100} draws more. */
class RandomSetupsTest {
    private static final int EVENTS = 6000;

    /** A kind of sensor under test. Strips are read in x alone. */
    private record Kind(String name, Vector2 pitch, Vector2 half, boolean strips) {}

    private static final List<Kind> KINDS = List.of(
            new Kind("pixels", new Vector2(0.055, 0.055), new Vector2(7.04, 7.04), false),
            new Kind("long pixels", new Vector2(0.25, 0.05), new Vector2(10, 8.4), false),
            new Kind("short strips", new Vector2(0.08, 5), new Vector2(5.12, 2.5), true),
            new Kind("5 by 5 pads", new Vector2(1.3, 1.3), new Vector2(3.25, 3.25), false),
            new Kind("a row of pads", new Vector2(1, 1), new Vector2(2, 0.5), true),
            new Kind("one pad", new Vector2(1.3, 1.3), new Vector2(0.65, 0.65), false));

    static IntStream seeds() {
        return IntStream.rangeClosed(1, Integer.getInteger("setups", KINDS.size()));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyFigureIsWithinItsErrors(int seed) {
        var random = new SplittableRandom(seed);
        Kind kind = KINDS.get(seed % KINDS.size());
        int planes = 4 + 2 * random.nextInt(2),
                tested = random.nextInt(4) == 0 ? planes : planes / 2,
                runs = 1 + 2 * random.nextInt(2);
        Stack stack = telescope(random, planes + 1, seed);
        Stack.Layer sensor = stack.layers[tested];
        sensor.pitch = kind.pitch;
        sensor.half = kind.half;
        sensor.hot = 0;
        sensor.mounting = new Mounting(kind.pitch.u() < 1 && random.nextInt(5) == 0, 0);
        double[] kept = random.doubles(runs, 0.6, 1).toArray();

        var events = new ArrayList<Readout>();
        var misses = new DoubleSummaryStatistics();
        for (int run = 0; run < runs; run++) {
            double share = kept[run], softer = random.nextDouble(0.7, 1.5);
            stack.each(layer -> layer.scattering *= softer);
            for (Rig.Shot shot : stack.fire(EVENTS / runs)) {
                measure(shot, sensor, misses);
                double[] luck = random.doubles(shot.particles().size()).toArray();
                // Noise as dense as the telescope's would fill a small sensor.
                var seen = new Rig.Shot(
                        shot.particles(),
                        shot.hits().stream()
                                .filter(hit ->
                                        hit.layer() != tested || (hit.particle() >= 0 && luck[hit.particle()] < share))
                                .toList());
                Hits hits = Stack.readout(
                                seen.asStrips(kind.strips ? Set.of(tested) : Set.of(), Set.of())
                                        .hits(),
                                Stack.SPACE)
                        .hits();
                events.add(new Readout(
                        Key.of((long) run, (long) events.size()), Key.of((long) run), hits, null, null, null, null));
            }
        }
        Strips strips = Strips.of(events, Stack.SPACE);
        events.replaceAll(event -> strips.sorted(event, Stack.SPACE));
        Collections.shuffle(events, new Random(seed));

        Monitor monitor = reconstruct(events, tested);
        List<LayerResult> layers = LayerResult.of(monitor, (run, layer) -> new EfficiencyCounts());
        assertThat(layers).hasSize(runs * (planes + 1)).allSatisfy(layer -> {
            double truth = stack.efficiency
                    * (layer.layer().number() == tested
                            ? kept[((Long) layer.run().get(0)).intValue()]
                            : 1);
            long tests = layer.all().tests();
            assertThat(layer.all().value())
                    .as("%s, layer %s", kind.name, layer.layer())
                    .isCloseTo(truth, within(4 * Math.sqrt(truth * (1 - truth) / tests) + 3.0 / tests + 0.004));
        });
        double truth = Math.sqrt(misses.getAverage());
        assertThat(SensorResult.of(monitor, layers)).hasSize(runs).allSatisfy(run -> {
            Measurement resolution = run.centroidResolution(0);
            assertThat(Math.abs(resolution.value() - truth) > 4 * resolution.error() + 0.05 * truth)
                    .as("%s: a resolution of %s for %s", kind.name, resolution, truth)
                    .isFalse();
        });
    }

    private static Stack telescope(SplittableRandom random, int layers, int seed) {
        double pitch = random.nextDouble(0.018, 0.055),
                scattering = random.nextDouble(2e-5, 3e-4),
                spot = random.nextDouble(1, 2.5);
        Stack stack = new Stack(layers, random.nextDouble(20, 120), seed)
                .misplace(0.25, 0.005)
                .each(layer -> {
                    layer.pitch = new Vector2(pitch, pitch);
                    layer.scattering = scattering;
                });
        stack.beam = new ParticleGun(
                random.nextDouble(0.8, 3), new Vector2(spot, spot), Vector2.ZERO, 5e-4, random.nextInt(5) == 0 ? 3 : 1);
        stack.efficiency = random.nextDouble(0.93, 0.995);
        return stack;
    }

    /** Adds the square of each centroid's distance from its particle, along the sensor's x. */
    private static void measure(Rig.Shot shot, Stack.Layer sensor, DoubleSummaryStatistics misses) {
        TruePlane plane = sensor.plane();
        shot.hits().stream()
                .filter(hit -> hit.layer() == sensor.number && hit.particle() >= 0)
                .collect(Collectors.groupingBy(Rig.Hit::particle, Collectors.averagingDouble(Rig.Hit::x)))
                .forEach((particle, x) -> misses.accept(Math.pow(
                        x
                                - new Vector3D(shot.particles()
                                                .get(particle)
                                                .crossings()
                                                .get(sensor.number))
                                        .subtract(plane.middle())
                                        .dotProduct(plane.alongX()),
                        2)));
    }

    private static Monitor reconstruct(List<Readout> events, int tested) {
        Alignment alignment =
                Aligner.align(events, Description.blank(Stack.SPACE).with(Stack.testing(tested)), Anchors.NONE);
        Detector detector = alignment.detector();
        var rules = TrackingRules.forLearning(
                        alignment.rules().fewestLayers(), alignment.rules().tails())
                .judgingChance();
        var plain = new Setup(alignment.conditions(), rules, new Showers(detector, Map.of(), () -> events), null);
        var fits = new HashMap<Key, ResponseFit>();
        Tracker.trackAll(plain, events)
                .forEach(event -> fits.computeIfAbsent(event.readout().run(), run -> new ResponseFit())
                        .add(event));
        var responses = new HashMap<Key, Map<SensorId, Response>>();
        fits.forEach((run, fit) -> responses.put(run, fit.responses(true)));
        var monitor = new Monitor(detector, rules.window());
        Tracker.trackAll(plain.with(plain.conditions().withResponses(responses)), events)
                .forEach(monitor::add);
        return monitor;
    }
}
