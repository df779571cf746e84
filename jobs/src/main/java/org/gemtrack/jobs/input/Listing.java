package org.gemtrack.jobs.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.Manifest;

/**
 * The files that a user's files, folders and globs stand for, each once.
 *
 * @param ignored what lay in a folder beside its data
 */
public record Listing(List<FileStatus> files, List<Path> ignored) {
    private static final Pattern PARQUET = Pattern.compile("(?i).*\\.(parquet|parq|pq)");
    private static final Pattern TEXT = Pattern.compile("(?i).*\\.(csv|tsv|txt|dat)(\\.gz)?");

    public static Listing of(List<String> names, Storage storage) throws IOException {
        var files = new LinkedHashMap<Path, FileStatus>();
        var ignored = new ArrayList<Path>();
        for (String name : names) {
            Path path = storage.resolve(name);
            FileSystem system = storage.fileSystem(path);
            var found = new ArrayList<FileStatus>();
            for (FileStatus match : matches(name, storage)) {
                found.addAll(match.isDirectory() ? dataIn(system, match, ignored) : List.of(match));
            }
            if (found.isEmpty()) {
                throw new UserError("%s holds no Parquet or text file", Storage.show(path));
            }
            for (FileStatus file : found) {
                files.putIfAbsent(Storage.real(file.getPath()), file);
            }
        }
        return new Listing(List.copyOf(files.values()), ignored);
    }

    public List<Path> paths() {
        return files.stream().map(FileStatus::getPath).toList();
    }

    static boolean isNamedParquet(Path path) {
        return PARQUET.matcher(path.getName()).matches();
    }

    /** Returns the files and folders that a name stands for. It is a glob only if nothing has that name. */
    public static List<FileStatus> matches(String name, Storage storage) {
        Path path = storage.resolve(name);
        try {
            FileSystem system = storage.fileSystem(path);
            if (system.exists(path)) {
                return List.of(system.getFileStatus(path));
            }
            FileStatus[] matches = system.globStatus(path, Listing::isVisible);
            if (matches != null && matches.length > 0) {
                return List.of(matches);
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new UserError("cannot list the input %s: %s", Storage.show(path), String.valueOf(e.getMessage()));
        }
        throw new UserError("the input %s does not exist", Storage.show(path));
    }

    /** Text beside Parquet is usually notes or constants, so it counts only in a folder without Parquet. */
    private static List<FileStatus> dataIn(FileSystem system, FileStatus folder, List<Path> ignored)
            throws IOException {
        var all = new ArrayList<FileStatus>();
        walk(system, folder, all);
        Pattern data = all.stream().anyMatch(file -> isNamedParquet(file.getPath())) ? PARQUET : TEXT;
        var chosen = new ArrayList<FileStatus>();
        for (FileStatus file : all) {
            String name = file.getPath().getName();
            if (data.matcher(name).matches() || name.matches("part-[^.]*|\\d+_\\d+")) {
                chosen.add(file);
            } else if (!name.equals(Manifest.NAME)) {
                ignored.add(file.getPath());
            }
        }
        return chosen;
    }

    private static void walk(FileSystem system, FileStatus entry, List<FileStatus> files) throws IOException {
        if (!entry.isDirectory()) {
            files.add(entry);
            return;
        }
        FileStatus[] children = system.listStatus(entry.getPath(), Listing::isVisible);
        Arrays.sort(children);
        for (FileStatus child : children) {
            walk(system, child, files);
        }
    }

    private static boolean isVisible(Path path) {
        return !path.getName().startsWith(".") && !path.getName().startsWith("_");
    }
}
