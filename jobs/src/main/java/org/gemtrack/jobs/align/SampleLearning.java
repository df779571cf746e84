package org.gemtrack.jobs.align;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gemtrack.align.Aligner;
import org.gemtrack.align.Alignment;
import org.gemtrack.align.SearchRules;
import org.gemtrack.align.Unalignable;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Moment;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.history.SteadySample;
import org.gemtrack.jobs.config.DetectorSettings;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.input.Sample;
import org.gemtrack.jobs.plan.Preparation;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.Survey;
import org.gemtrack.tracking.Setup;

/** Learns the detector from a sample of an input, or from the steady part of one. */
record SampleLearning(Input input, Settings given, Preparation preparation, Conditions stored) {
    /** With fewer tracks than this, it is worth looking for events that hot channels had crowded out of the sample. */
    private static final int PLENTY = 2_000;

    /** A move that smears the errors can hide a smaller one, so a part is looked at in turn, up to so many times. */
    private static final int MOST_NARROWINGS = 5;

    /** An alignment, and the events that it rests on. */
    record Aligned(List<Readout> events, Alignment alignment) {}

    /** Takes what makes an alignment into the setup that would reconstruct with it. */
    Aligned learn(Function<Aligned, Setup> setup) {
        List<Readout> events =
                preparation.readouts(input.sample(Sample.Size.ALIGNMENT).events());
        Description description = stored.base().description();
        var survey = new Survey(events, description);
        if (!events.isEmpty()) {
            given.detector()
                    .requireLayers(
                            survey.numbers(), "align.fixed", DetectorSettings.UNDER_TEST, DetectorSettings.REFERENCE);
        }
        if (description.isComplete()
                && description.layers().keySet().containsAll(survey.numbers())
                && given.detector().hasPeriods()) {
            return new Aligned(
                    events,
                    Alignment.given(
                            new Conditions(survey.described(new Vector2(1, 1))).withBeams(stored.beams()),
                            new SearchRules(
                                    Math.max(3, given.finder().fewestLayers()),
                                    given.tracking().tails())));
        }
        Aligned aligned = ofWholeOrPart(events, survey);
        if (!given.detector().hasPeriods()) {
            return aligned;
        }
        boolean ordered = input.layout().isOrdered();
        SteadySample.Ranges part = null;
        for (int narrowings = 0; narrowings < MOST_NARROWINGS; narrowings++) {
            // A range through a narrowed sample may span events that were left out before.
            SteadySample.Ranges before = part;
            part = SteadySample.of(aligned.events, setup.apply(aligned), ordered)
                    .map(found -> before == null ? found : found.and(before))
                    .orElse(null);
            Optional<Aligned> steadier = Optional.ofNullable(part).flatMap(this::within);
            if (steadier.isEmpty()) {
                break;
            }
            aligned = steadier.get();
        }
        return description.findsHot()
                ? new Aligned(
                        aligned.events,
                        aligned.alignment.withHot(
                                SteadySample.alwaysHot(events, aligned.alignment.detector(), description, ordered)))
                : aligned;
    }

    /** A layer that is elsewhere in each part of the input follows nothing in the whole, so then a part is tried too. */
    private Aligned ofWholeOrPart(List<Readout> events, Survey survey) {
        Stream<Aligned> parts = given.detector().hasPeriods()
                ? SteadySample.guesses(events, input.layout().isOrdered()).stream()
                        .flatMap(part -> within(part).stream())
                : Stream.empty();
        try {
            Aligned whole = ofWhole(events, survey);
            Set<SensorId> lost = whole.alignment.leftOut().keySet();
            return lost.stream().allMatch(layer -> survey.hits(layer) < PLENTY)
                    ? whole
                    : parts.filter(part -> part.alignment.leftOut().size() < lost.size())
                            .findFirst()
                            .orElse(whole);
        } catch (Unalignable e) {
            return parts.findFirst()
                    .orElseThrow(() -> new UserError("cannot align: %s", String.valueOf(e.getMessage())));
        }
    }

    /** Hot channels make any event seem to light three layers. If that leaves too few tracks, a second sample ignores them. */
    private Aligned ofWhole(List<Readout> events, Survey survey) {
        boolean more = input.sample(Sample.Size.ALIGNMENT).isFull();
        try {
            Aligned first = align(events);
            if (first.alignment.tracks() >= PLENTY || first.alignment.events() >= PLENTY || !more) {
                return first;
            }
        } catch (Unalignable failure) {
            if (!more) {
                throw failure;
            }
        }
        return align(preparation.readouts(
                input.sample(Sample.Size.ALIGNMENT, unmasked(preparation, survey.learned()), key -> true)
                        .events()));
    }

    private static Sample.HitTest unmasked(Preparation preparation, Detector detector) {
        return event -> {
            Readout readout = preparation.readout(event);
            return hit -> detector.uses(readout, hit);
        };
    }

    /** The input is read again only if the sample has few of a part's events. */
    private Optional<Aligned> within(SteadySample.Ranges part) {
        Layout layout = input.layout();
        Input.KeyTest inside = key -> part.holds(new Moment(layout.run(key), key.number()));
        Sample sample = input.sample(Sample.Size.ALIGNMENT);
        List<RawEvent> events = sample.events().stream()
                .filter(event -> inside.test(event.key()))
                .toList();
        try {
            return Optional.of(align(preparation.readouts(
                    events.size() < 2 * PLENTY && sample.isFull()
                            ? input.sample(Sample.Size.ALIGNMENT, Sample.PLACED, inside)
                                    .events()
                            : events)));
        } catch (Unalignable e) {
            return Optional.empty();
        }
    }

    private Aligned align(List<Readout> events) {
        Description description = stored.base().description();
        return new Aligned(
                events, Aligner.align(events, description, given.detector().anchors(description.axes())));
    }
}
