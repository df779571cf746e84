package org.gemtrack.jobs.evaluate;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaPairRDD;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.InputSources;
import org.gemtrack.jobs.input.files.InputFiles;
import org.gemtrack.jobs.input.stored.StoredRow;
import org.gemtrack.jobs.input.stored.TableReader;
import org.gemtrack.jobs.output.KeyPart;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.sim.Matching;
import org.jspecify.annotations.Nullable;

/** Compares an output's tracks with the truth in its input. */
public final class Evaluation {
    private static final String LABELS = "truth_track", SHAPES = "truth_shape";

    private Evaluation() {}

    public static TrackingScore run(Session session, InputSources input, Path output) throws IOException {
        var key = new ArrayList<String>();
        Manifest.read(session.storage(), output).path("key").forEach(name -> key.add(name.asText()));
        if (key.isEmpty()) {
            throw new UserError("%s has no tracks; name an output of reconstruct", Storage.show(output));
        }
        List<String> truthColumns = Stream.concat(Stream.of(LABELS, SHAPES), TruthResiduals.TRUTH_COLUMNS.stream())
                .toList();
        List<String> trackColumns = Stream.concat(
                        Stream.of("track", "shape", "hit_index"), TruthResiduals.TRACK_COLUMNS.stream())
                .toList();
        TableReader.requireList(
                input, LABELS, "each row must be an event, with each hit's true track in a list " + LABELS);
        return byKey(input, key, truthColumns)
                .cogroup(
                        byKey(table(session, output, "events"), key, List.of()),
                        byKey(table(session, output, "tracks"), key, trackColumns))
                .aggregate(
                        new TrackingScore(),
                        (score, event) -> add(
                                score,
                                event._1,
                                list(event._2._1()),
                                list(event._2._2()).size(),
                                list(event._2._3())),
                        TrackingScore::add);
    }

    private static InputSources table(Session session, Path output, String name) throws IOException {
        return InputFiles.read(Manifest.table(session.storage(), output, name), InputSettings.usual(), session);
    }

    private static JavaPairRDD<String, StoredRow> byKey(InputSources table, List<String> key, List<String> columns) {
        return TableReader.read(table, key, columns).keyBy(row -> KeyPart.show(row.key(), row.parts()));
    }

    private static List<StoredRow> list(Iterable<StoredRow> rows) {
        return StreamSupport.stream(rows.spliterator(), false)
                .sorted(Comparator.comparingLong(row -> row.count("track")))
                .toList();
    }

    private static TrackingScore add(
            TrackingScore score, String key, List<StoredRow> truths, int reconstructed, List<StoredRow> tracks) {
        if (truths.size() > 1 || reconstructed > 1) {
            throw new UserError("several events have the key %s, so their tracks cannot be told apart", key);
        } else if (truths.isEmpty()) {
            throw new UserError(
                    "the output has the event %s, but the input does not; name the input that it came from", key);
        } else if (reconstructed == 0) {
            score.absent++;
            return score;
        }
        StoredRow truth = truths.get(0);
        int[] labels = truth.numbers(LABELS)
                .mapToInt(label -> label >= 0 ? (int) label : -1)
                .toArray();
        var shapes = new HashMap<Integer, @Nullable String>();
        for (int hit = 0; hit < Math.min(labels.length, truth.list(SHAPES).size()); hit++) {
            shapes.put(labels[hit], truth.list(SHAPES).get(hit) instanceof String shape ? shape : null);
        }
        List<int[]> hits = tracks.stream()
                .map(track ->
                        track.numbers("hit_index").mapToInt(hit -> (int) hit).toArray())
                .toList();
        if (hits.stream().flatMapToInt(Arrays::stream).anyMatch(hit -> hit >= labels.length)) {
            throw new UserError(
                    "the event %s has more hits in the output than labels in the input; name the input that it came from",
                    key);
        }
        Matching matching = Matching.of(
                labels,
                shapes::get,
                hits,
                tracks.stream().map(track -> String.valueOf(track.get("shape"))).toList());
        score.add(matching);
        for (int t = 0; t < tracks.size(); t++) {
            if (matching.matches().get(t) >= 0) {
                new TruthResiduals(truth, matching.matches().get(t), tracks.get(t)).addTo(score);
            }
        }
        return score;
    }
}
