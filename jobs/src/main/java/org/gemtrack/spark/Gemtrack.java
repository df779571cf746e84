package org.gemtrack.spark;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.StreamSupport;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.gemtrack.jobs.align.AlignmentJob;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.input.ResolvedInput;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.jobs.plan.EventProcessor;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.reconstruct.Reconstruction;
import org.gemtrack.jobs.tables.TrackRow;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * gemtrack for Spark programs. The events may have any layout that the {@code reconstruct} command reads, and the
 * settings are the text of a configuration file. The caller's session and its settings are left as they are.
 *
 * <p>A mistake in the settings or the columns throws {@link IllegalArgumentException}, whose message names the remedy.
 */
public final class Gemtrack {
    private static final Logger LOG = LoggerFactory.getLogger(Gemtrack.class);

    /** The flags of the {@code reconstruct} command. */
    public enum Option {
        /** First learns the detector from the events. */
        ALIGN,
        /** Replaces an earlier output of gemtrack. */
        OVERWRITE
    }

    private Gemtrack() {}

    /**
     * Returns the rows of {@code tracks/}. Whatever the settings leave open is estimated now, from a sample. The tracks
     * are found whenever the result is used, so cache it to use it twice.
     */
    public static Dataset<Row> findTracks(Dataset<Row> events, String settings) {
        var caller = new CallerSession(events.sparkSession());
        return CallerSession.call(() -> {
            Settings given = caller.settings(settings);
            Input input = caller.input(events, given);
            input.deselected();
            input.joinedWarning().ifPresent(LOG::warn);
            ResolvedInput resolved = ResolvedInput.of(input, given, false);
            resolved.input().warnings().forEach(LOG::warn);
            Plan plan = Plan.of(resolved.settings(), resolved.input(), caller.storage());
            return events.sparkSession()
                    .createDataFrame(
                            resolved.input().events().mapPartitions(some -> rows(plan, some)),
                            keyed(plan).schema());
        });
    }

    private static Table<TrackRow> keyed(Plan plan) {
        return plan.tracks().keyed(plan.layout().key(), TrackRow::key);
    }

    private static Iterator<Row> rows(Plan plan, Iterator<RawEvent> events) {
        var processor = new EventProcessor(plan);
        Table<TrackRow> table = keyed(plan);
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(events, Spliterator.ORDERED), false)
                .flatMap(event -> processor.process(event).tracks().stream())
                .map(table::forSpark)
                .iterator();
    }

    /** Writes all that the {@code reconstruct} command writes, to a new folder at any Hadoop URI. */
    public static void reconstruct(Dataset<Row> events, String settings, String outputFolder) {
        reconstruct(events, settings, outputFolder, new Option[0]);
    }

    /** Does so with some of the command's flags. Its warnings go to Spark's log, the manifest and the report. */
    public static void reconstruct(Dataset<Row> events, String settings, String outputFolder, Option... options) {
        List<Option> flags = List.of(options);
        write(
                events,
                settings,
                outputFolder,
                flags.contains(Option.OVERWRITE),
                (session, given, input, output) ->
                        Reconstruction.run(session, input, output, given, flags.contains(Option.ALIGN)));
    }

    /**
     * Writes all that the {@code align} command writes, to a new folder at any Hadoop URI.
     *
     * @return settings for the other methods. They name the folder, which must stay
     */
    public static String align(Dataset<Row> events, String settings, String folder) {
        return AlignmentJob.including(write(events, settings, folder, false, AlignmentJob::run));
    }

    /** Fills an output, and returns its warnings. */
    private interface Job {
        List<String> run(Session session, Settings given, Input input, OutputFolder output) throws IOException;
    }

    private static Path write(Dataset<Row> events, String settings, String folder, boolean overwrite, Job job) {
        var caller = new CallerSession(events.sparkSession());
        return CallerSession.call(() -> {
            Settings given = caller.settings(settings);
            try (var output = new OutputFolder(folder, overwrite, caller.storage())) {
                Input input = caller.input(events, given);
                output.requireApart(input.origin().paths());
                job.run(caller.session(), given, input, output).forEach(LOG::warn);
                return output.path();
            }
        });
    }
}
