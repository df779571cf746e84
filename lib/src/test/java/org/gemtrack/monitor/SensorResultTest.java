package org.gemtrack.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import org.gemtrack.align.Aligner;
import org.gemtrack.align.Alignment;
import org.gemtrack.align.Anchors;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Response;
import org.gemtrack.detector.Roles;
import org.gemtrack.event.Key;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.sim.beamline.ThresholdScan;
import org.gemtrack.stats.Efficiency;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;
import org.gemtrack.tracking.TrackingRules;
import org.hipparchus.stat.descriptive.StreamingStatistics;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The expected values are those that the simulation counts from its own clusters. */
class SensorResultTest {
    private static final int EVENTS = 15_000;
    private static final ThresholdScan SCAN = new ThresholdScan(1, EVENTS);
    private static final List<Readout> RAW = Stack.readouts(SCAN, EVENTS);

    private static Detector detector;
    private static Setup corrected;

    private static List<SensorResult> runs;

    @BeforeAll
    static void alignAndLearnTheResponses() {
        var roles = new Roles(Stack.ids(3), Set.of(), Set.of(), Set.of(), Stack.ids(7), Map.of());
        Alignment alignment = Aligner.align(RAW.subList(0, 2500), described(roles), Anchors.NONE);
        detector = alignment.detector();
        var plain = new Tracker(setup(detector));
        Map<Key, Map<SensorId, Response>> responses = RAW.stream()
                .collect(Collectors.groupingBy(
                        Readout::run, Collectors.collectingAndThen(Collectors.toList(), events -> {
                            var fit = new ResponseFit();
                            events.forEach(event -> fit.add(plain.track(event)));
                            return fit.responses(true);
                        })));
        corrected = setup(detector).with(new Conditions(detector).withResponses(responses));
        runs = results(monitor(corrected, RAW));
    }

    private static Description described(Roles roles) {
        return Description.blank(Stack.SPACE).with(roles);
    }

    private static Setup setup(Detector detector) {
        return Stack.setup(detector, TrackingRules.SearchMethod.LAYERS, 3);
    }

    private static Monitor monitor(Setup setup, List<Readout> events) {
        var tracker = new Tracker(setup);
        var sums = new Monitor(setup.detector(), setup.rules().window());
        events.forEach(event -> sums.add(tracker.track(event)));
        return sums;
    }

    private static List<SensorResult> results(Monitor sums) {
        return SensorResult.of(sums, LayerResult.of(sums, (run, layer) -> new EfficiencyCounts()));
    }

    @Test
    void eachRunHasItsTrueEfficiencySizeAndCharge() {
        List<String> truth = SCAN.truth().lines().skip(1).toList();
        assertThat(runs).hasSameSizeAs(truth);
        for (int run = 0; run < runs.size(); run++) {
            double[] real = Arrays.stream(truth.get(run).split(",", -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            SensorResult found = runs.get(run);
            assertThat(found.efficiency().value())
                    .isCloseTo(
                            real[2],
                            within(4
                                    * (found.efficiency().value()
                                            - found.efficiency().low())));
            assertThat(found.size().value())
                    .isCloseTo(real[3], within(4 * found.size().error()));
            assertThat(found.charge().value())
                    .isCloseTo(real[4], within(4 * found.charge().error()));
            assertThat(found.chance()).isLessThan(0.002);
        }
    }

    @Test
    void theEtaCorrectionNarrowsTheResidualsWhereChargeIsShared() {
        assertThat(runs.get(0).resolution(0).value())
                .isLessThan(0.9 * runs.get(0).centroidResolution(0).value());
        assertThat(runs.get(4).resolution(0).value())
                .as("nearly all are single pixels of 50 µm")
                .isBetween(0.8 * 0.05 / Math.sqrt(12), 0.05 / Math.sqrt(12));
    }

    @Test
    void pullsHaveUnitWidthAtEverySize() {
        var tracker = new Tracker(corrected);
        var pulls = new TreeMap<Integer, StreamingStatistics>();
        for (Readout raw : RAW) {
            TrackedEvent event = tracker.track(raw);
            event.forEachCrossing(crossing -> {
                if (crossing.slot() == 3 && crossing.isTested() && crossing.hasCluster()) {
                    pulls.computeIfAbsent(
                                    event.clusters().pixels(crossing.cluster()), size -> new StreamingStatistics())
                            .addValue(crossing.localPull(0));
                }
            });
        }
        assertThat(pulls.headMap(4).values())
                .hasSize(3)
                .allSatisfy(size -> assertThat(size.getStandardDeviation()).isCloseTo(1, within(0.12)));
    }

    @Test
    void aHighThresholdLosesThePixelsCornersFirst() {
        DoubleFunction<Double> at = distance -> runs.get(4).sums().map.bins().stream()
                .filter(bin -> Math.abs(Math.abs(bin.u) - distance) < 0.1 && Math.abs(Math.abs(bin.v) - distance) < 0.1)
                .map(PixelMap.Bin::efficiency)
                .reduce(Efficiency::plus)
                .orElseThrow()
                .value();
        assertThat(at.apply(0.1)).isGreaterThan(0.97);
        assertThat(at.apply(0.45)).isLessThan(0.5);
    }

    @Test
    void withoutAReferenceTheFastPlaneIsNamed() {
        var untimed = detector.with(Stack.testing(3));
        SensorResult run =
                results(monitor(setup(untimed), RAW.subList(0, 1000))).get(0);
        assertThat(run.efficiency().value()).isCloseTo(0.4, within(0.04));
        assertThat(run.fastPlane().orElseThrow().layer()).isEqualTo(SensorId.of(7));
        assertThat(run.fastPlane().orElseThrow().efficiency()).isGreaterThan(0.97);
    }

    @Test
    void aRunOfFewTracksHasNoFiguresAndSaysWhy() {
        SensorResult run = results(monitor(corrected, RAW.subList(0, 10))).get(0);
        assertThat(List.of(
                        run.size().value(),
                        run.charge().value(),
                        run.resolution(0).value()))
                .allMatch(value -> value.isNaN());
        assertThat(run.failures()).singleElement().asString().contains("30 are needed");
    }
}
