package org.gemtrack.jobs.input.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.Manifest;

/**
 * The files that a user's files, folders and globs stand for, each once. Hadoop expands the globs, and Spark lists the
 * folders.
 *
 * @param roots what the names matched
 * @param ignored what lay in a folder beside its data
 */
public record FileListing(List<Path> roots, List<Path> files, List<Path> ignored) {
    private static final Pattern PARQUET = Pattern.compile("(?i).*\\.(parquet|parq|pq)");
    private static final Pattern TEXT = Pattern.compile("(?i).*\\.(csv|tsv|txt|dat)(\\.gz)?");

    /** These are taken only to be refused with their remedy. */
    private static final Pattern ROOT = Pattern.compile("(?i).*\\.root");

    public static FileListing of(List<String> names, Session session) throws IOException {
        var files = new LinkedHashMap<Path, Path>();
        var roots = new ArrayList<Path>();
        var ignored = new ArrayList<Path>();
        for (String name : names) {
            var found = new ArrayList<Path>();
            for (FileStatus match : session.storage().matches(name)) {
                roots.add(match.getPath());
                found.addAll(
                        match.isDirectory()
                                ? dataIn(match.getPath(), session.engine(), ignored)
                                : List.of(match.getPath()));
            }
            if (found.isEmpty()) {
                throw new UserError(
                        "%s holds no Parquet or text file; for another kind, give --format",
                        Storage.show(session.storage().resolve(name)));
            }
            for (Path file : found) {
                files.putIfAbsent(Storage.real(file), file);
            }
        }
        return new FileListing(roots, List.copyOf(files.values()), ignored);
    }

    static boolean isNamedParquet(Path path) {
        return PARQUET.matcher(path.getName()).matches();
    }

    /** Text beside Parquet is usually notes or constants, so it counts only in a folder without Parquet. */
    private static List<Path> dataIn(Path folder, Engine engine, List<Path> ignored) {
        List<Path> all = Stream.of(InputFiles.reader(engine)
                        .format("binaryFile")
                        .option("recursiveFileLookup", true)
                        .load(InputFiles.literal(folder))
                        .inputFiles())
                .map(Storage::fromSpark)
                .filter(file -> !file.getName().equals(Manifest.NAME) && Storage.isVisible(file))
                .sorted(Comparator.comparing(file -> file.toString().replace('/', '\0')))
                .toList();
        Pattern data = all.stream().anyMatch(FileListing::isNamedParquet)
                ? PARQUET
                : all.stream().anyMatch(file -> TEXT.matcher(file.getName()).matches()) ? TEXT : ROOT;
        Predicate<Path> isData = file -> data.matcher(file.getName()).matches()
                || file.getName().matches("part-[^.]*|\\d+_\\d+")
                || (!file.getName().contains(".") && Storage.isBrokenLink(file));
        all.stream().filter(isData.negate()).forEach(ignored::add);
        return all.stream().filter(isData).toList();
    }
}
