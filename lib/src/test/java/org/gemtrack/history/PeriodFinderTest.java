package org.gemtrack.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.align.Aligner;
import org.gemtrack.align.Alignment;
import org.gemtrack.align.Anchors;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Period;
import org.gemtrack.detector.Roles;
import org.gemtrack.event.Key;
import org.gemtrack.event.Moment;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Rig;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.Tracker;
import org.gemtrack.tracking.TrackingRules;
import org.junit.jupiter.api.Test;

/** A telescope of two arms around layer 3 is aligned on a steady run, and then followed through runs with known faults. */
class PeriodFinderTest {
    private static final int EVENTS = 1200;

    private static final Setup TRACKING = aligned(Roles.NONE), TESTING = aligned(Stack.testing(3));

    private static Stack stack() {
        Stack stack = new Stack(7, 50, 5).misplace(0.3, 0.005).each(layer -> layer.hot = 0);
        stack.beam = new ParticleGun(2, new Vector2(2.5, 1.8), Vector2.ZERO, 1e-3);
        return stack;
    }

    private static Setup aligned(Roles roles) {
        Alignment alignment = Aligner.align(
                stack().run(0, 1500), Description.blank(Stack.SPACE).with(roles), Anchors.NONE);
        return Stack.setup(alignment.detector(), TrackingRules.SearchMethod.LAYERS, 3);
    }

    /** Returns a stack whose first run is steady, and that run. Its events are numbered through all runs. */
    private static List<Readout> steady(Stack stack) {
        return new ArrayList<>(stack.run(1, EVENTS));
    }

    private static List<Period> periods(Setup setup, List<Readout> events) {
        var tracker = new Tracker(setup);
        var timeline = new Timeline(setup.detector(), true);
        events.forEach(event -> timeline.add(tracker.track(event)));
        var suspects = new AnomalousSpans(timeline, SteadyState.Trust.LEARNED, true);
        var spans = new TreeMap<Moment, Span>();
        suspects.ranges()
                .forEach(range -> spans.put(
                        range.first(),
                        new Span(
                                range.first(),
                                range.last(),
                                Double.NaN,
                                setup.conditions().states(range.first()),
                                Span.Fit.FITS)));
        for (List<EventRange> chain : suspects.chains()) {
            var finder = new PeriodFinder(
                    setup,
                    suspects.steady(),
                    setup.conditions().states(chain.get(0).first()),
                    true);
            chain.forEach(range -> finder.follow(
                    range,
                    events.stream()
                            .filter(event -> event.run().equals(range.first().run()))
                            .toList(),
                    chain.get(0).first().isAfter(chain.get(chain.size() - 1).first())));
            finder.spans().forEach(span -> spans.put(span.first(), span));
        }
        assertThat(spans.values()).extracting(Span::fit).containsOnly(Span.Fit.FITS);
        return Periods.of(setup.detector(), List.copyOf(spans.values()), List.of());
    }

    private static List<LayerChange> findings(Setup setup, List<Readout> events) {
        return LayerChange.among(periods(setup, events), setup.detector());
    }

    /** Returns the events with the hits of some layers so many events late, from one on. */
    private static List<Readout> late(List<Readout> events, int from, int offset, Integer... layers) {
        return IntStream.range(0, events.size())
                .mapToObj(index -> index < from
                        ? events.get(index)
                        : events.get(index)
                                .with(Stack.readout(
                                                Stream.concat(
                                                                hits(events.get(index))
                                                                        .filter(hit -> !List.of(layers)
                                                                                .contains(hit.layer())),
                                                                hits(events.get(Math.min(
                                                                                events.size() - 1, index - offset)))
                                                                        .filter(hit -> List.of(layers)
                                                                                .contains(hit.layer())))
                                                        .toList(),
                                                Stack.SPACE)
                                        .hits()))
                .toList();
    }

    private static Stream<Rig.Hit> hits(Readout event) {
        Hits all = event.hits();
        return IntStream.range(0, all.size())
                .mapToObj(hit -> new Rig.Hit(all.layer(hit), all.at(0, hit), all.at(1, hit), all.at(2, hit), 1, 0));
    }

    private static void assertBegins(LayerChange finding, LayerChange.Cause cause, int layer, long event) {
        assertThat(List.of(finding.cause(), finding.period().layer())).isEqualTo(List.of(cause, SensorId.of(layer)));
        assertThat((double) finding.period().first().event())
                .isCloseTo((double) event, within(finding.period().firstError() + 3));
    }

    @Test
    void fewerThanOneSteadyRunInAHundredShowsAChange() {
        Stack stack = stack();
        List<Readout> runs = IntStream.rangeClosed(1, 101)
                .boxed()
                .flatMap(run -> stack.run(run, 400).stream())
                .toList();
        assertThat(periods(TRACKING, runs)).hasSize(7);
    }

    @Test
    void twoMovesInOneRunAreTwoFindings() {
        Stack stack = stack();
        List<Readout> events = steady(stack);
        stack.layers[1].shift = stack.layers[1].shift.plus(new Vector2(0.6, 0));
        events.addAll(stack.run(1, 500));
        stack.layers[5].shift = stack.layers[5].shift.plus(new Vector2(0, 0.015));
        events.addAll(stack.run(1, 700));
        List<LayerChange> found = findings(TRACKING, events);
        assertThat(found).hasSize(2);
        assertBegins(found.get(0), LayerChange.Cause.MOVED, 1, EVENTS);
        assertBegins(found.get(1), LayerChange.Cause.MOVED, 5, EVENTS + 500);
        assertThat(stack.misplacement(TRACKING.conditions()
                        .withPeriods(periods(TRACKING, events))
                        .at(Moment.endOf(Key.of(1L)))))
                .isLessThan(0.001);
    }

    @Test
    void aLayerThatJumpsTwiceHasThreePeriods() {
        Stack stack = stack();
        List<Readout> events = steady(stack);
        for (int size : new int[] {300, 900}) {
            stack.layers[0].shift = stack.layers[0].shift.plus(new Vector2(0.5, 0.5));
            events.addAll(stack.run(1, size));
        }
        List<LayerChange> found = findings(TRACKING, events);
        assertThat(found).hasSize(2).allSatisfy(move -> assertThat(move.size()).isCloseTo(0.707, within(0.003)));
        assertBegins(found.get(1), LayerChange.Cause.MOVED, 0, EVENTS + 300);
    }

    @Test
    void anArmThatSlipsIsLateAsAWhole() {
        List<LayerChange> found = findings(TESTING, late(stack().run(1, 2 * EVENTS), 1500, 1, 4, 5, 6));
        assertThat(found)
                .extracting(finding -> finding.period().layer().number())
                .containsExactlyInAnyOrder(4, 5, 6);
        assertThat(found).allSatisfy(finding -> {
            assertBegins(
                    finding,
                    LayerChange.Cause.OUT_OF_STEP,
                    finding.period().layer().number(),
                    1500);
            assertThat(finding.period().state().offset()).isOne();
        });
    }

    @Test
    void aSensorUnderTestThatSlipsTwiceHasBothOffsets() {
        List<LayerChange> found = findings(TESTING, late(late(stack().run(1, 2 * EVENTS), 800, 2, 3), 1600, -7, 3));
        assertThat(found)
                .extracting(finding -> finding.period().state().offset())
                .containsExactly(2, -5);
        assertBegins(found.get(0), LayerChange.Cause.OUT_OF_STEP, 3, 800);
    }

    @Test
    void aSensorThatIsTurnedBetweenRunsIsPlacedInEach() {
        Stack stack = stack();
        List<Readout> events = steady(stack);
        for (int run = 2; run <= 3; run++) {
            stack.layers[3].tilt = new Vector2(0, Math.toRadians(20 * (run - 1)));
            stack.layers[3].shift = stack.layers[3].shift.plus(new Vector2(1, 0));
            events.addAll(stack.run(run, EVENTS));
        }
        List<LayerChange> found = findings(TESTING, events);
        assertThat(found)
                .extracting(finding -> finding.period().first())
                .containsExactly(Moment.startOf(Key.of(2L)), Moment.startOf(Key.of(3L)));
        assertThat(Math.toDegrees(Math.abs(
                        found.get(1).period().state().placement().tilt().v())))
                .isCloseTo(40, within(0.3));
    }

    @Test
    void aRunAtLowBiasIsNoChange() {
        Stack stack = stack();
        List<Readout> events = steady(stack);
        stack.run(2, EVENTS)
                .forEach(event -> events.add(event.key().number() % 5 == 0 ? event : Stack.without(event, 3)));
        assertThat(findings(TESTING, events)).isEmpty();
    }

    @Test
    void aLayerIsOffAndAnotherHotForJustTheirEvents() {
        Stack stack = stack();
        List<Readout> events = steady(stack);
        stack.run(1, 150).forEach(event -> events.add(Stack.without(event, 6)));
        events.addAll(stack.run(1, 300));
        stack.layers[2].hot = 6;
        events.addAll(stack.run(1, 750));
        List<LayerChange> found = findings(TRACKING, events);
        assertThat(found).hasSize(2);
        assertBegins(found.get(0), LayerChange.Cause.OFF, 6, EVENTS);
        assertThat(found.get(0).period().last().event()).isCloseTo(EVENTS + 149, within(3L));
        assertBegins(found.get(1), LayerChange.Cause.CHANNELS, 2, EVENTS + 450);
        assertThat(found.get(1).size()).isEqualTo(6);
    }

    @Test
    void aShortRunTakesTheConditionsOfTheNeighbourThatItFits() {
        Stack stack = stack();
        List<Readout> events = steady(stack);
        stack.layers[4].shift = stack.layers[4].shift.plus(new Vector2(0.4, 0));
        events.addAll(stack.run(2, 14));
        events.addAll(stack.run(3, EVENTS));
        assertThat(findings(TRACKING, events))
                .extracting(finding -> finding.period().first())
                .containsExactly(Moment.startOf(Key.of(2L)));
    }
}
