package org.gemtrack.jobs.align;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.align.Aligner;
import org.gemtrack.align.Alignment;
import org.gemtrack.align.Anchors;
import org.gemtrack.align.Unalignable;
import org.gemtrack.align.survey.Survey;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Showers;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.reconstruct.Geometries;
import org.gemtrack.jobs.reconstruct.Prelude;
import org.gemtrack.jobs.reconstruct.Preparation;
import org.gemtrack.jobs.reconstruct.Reconstruction;

/** Learns the detector from a sample of an input, and writes {@code alignment/}. */
public final class Learning {
    /** With fewer tracks than this, it is worth looking for events that hot channels had crowded out of the sample. */
    private static final int PLENTY = 2_000;

    private final Session session;
    private final Input input;
    private final Settings given;
    private final Preparation preparation;
    private final Description description;
    private final Anchors anchors;

    /** Checks that the settings suit the input. */
    public Learning(Session session, Settings given, Input input) {
        this.session = session;
        this.input = input;
        this.given = given;
        given.requireDimension(input.layout().dimension());
        description = Geometries.description(given, input.layout(), session.storage(), "alignment");
        anchors = given.detector().anchors(description.axes());
        preparation = Preparation.of(given.input(), input.layout(), session.storage());
    }

    /** Reconstructs an input, after learning its detector if that is asked for. Returns the warnings. */
    public static List<String> reconstruct(
            Session session, Settings settings, boolean align, Input input, OutputFolder output) throws IOException {
        output.requireApart(Stream.ofNullable(settings.mip().constants()));
        var job = new Reconstruction(session, input, output, settings);
        if (!align) {
            return job.run(settings, Prelude.NONE);
        }
        Learned learned = new Learning(session, settings, input).run(output);
        return job.run(learned.settings(), learned);
    }

    /** A sample, and what it taught. */
    private record Lesson(Sample sample, Alignment alignment) {}

    /** Writes the folder, and returns what a reconstruction goes on with. */
    public Learned run(OutputFolder output) throws IOException {
        session.console().progress("Learning the detector from a sample of the input");
        Instant start = Instant.now();
        Lesson lesson = learn();
        Alignment alignment = lesson.alignment;
        Showers showers = Showers.of(
                alignment.detector(),
                given.detector().usualHits(),
                () -> lesson.sample.events().stream()
                        .limit(PLENTY)
                        .map(event -> alignment.detector().placeUsed(event.readout()))
                        .toList());
        var conf = new DetectorConf(alignment, showers, given, description);
        output.accept(
                List.of(output.attempts().write(AlignedLayerRow.table(description.axes()), 0, alignment.layers())));
        conf.write(output, session.storage());
        Settings settings =
                given.with(conf.learned(), output.draft(DetectorConf.FILE).toString());
        return new Learned(settings, alignment, lesson.sample, Duration.between(start, Instant.now()));
    }

    private Lesson learn() {
        Sample sample = Sample.of(input, preparation, null);
        Set<Integer> layers = sample.events().stream()
                .flatMap(event -> IntStream.range(0, event.size())
                        .mapToObj(event.readout().hits()::layer))
                .collect(Collectors.toCollection(TreeSet::new));
        if (!layers.isEmpty()) {
            given.detector().requireLayers(layers, "align.fixed", "detector.under-test");
        }
        try {
            Lesson first = from(sample);
            if (first.alignment.tracks() >= PLENTY || first.alignment.events() >= PLENTY || !sample.isFull()) {
                return first;
            }
        } catch (UserError failure) {
            if (!sample.isFull()) {
                throw failure;
            }
        }
        var survey =
                new Survey(sample.events().stream().map(Sample.Event::readout).toList(), description);
        return from(Sample.of(input, preparation, survey.learned()));
    }

    private Lesson from(Sample sample) {
        try {
            return new Lesson(sample, Aligner.align(sample.numbered(input.layout()), description, anchors));
        } catch (Unalignable e) {
            throw new UserError("cannot align: %s", String.valueOf(e.getMessage()));
        }
    }
}
