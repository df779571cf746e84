package org.gemtrack.jobs.output;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/**
 * An output that appears whole or not at all. It is built in a hidden staging folder beside its place, and published by
 * one rename. Closing it removes the staging folder.
 */
public final class OutputFolder implements Closeable {
    /** Made once, with the staging folder: if another job clears that away, tasks may make it again, but not this. */
    private static final String OWNER = "owner";

    /** Where an earlier output waits between the two renames that replace it. */
    private static final String REPLACED = "replaced";

    private final Storage storage;
    private final FileSystem files;
    private final Destination destination;
    private final Path target;
    private final Path staging;
    private final Path draft;

    /** Checks the destination, and starts to build an output for it. */
    public OutputFolder(Destination destination, Storage storage) throws IOException {
        this.destination = destination;
        this.storage = storage;
        target = destination.path();
        files = storage.fileSystem(target);
        staging = new Path(target.getParent(), stagingPrefix() + UUID.randomUUID());
        draft = new Path(new Path(staging, "draft"), target.getName());
        restoreReplaced();
        destination.check(files);
        try {
            files.create(new Path(staging, OWNER), false).close();
            files.mkdirs(draft);
        } catch (IOException e) {
            throw new UserError("cannot write beside %s: %s", Storage.show(target), String.valueOf(e.getMessage()));
        }
    }

    public Path path() {
        return target;
    }

    public Attempts attempts() {
        return new Attempts(storage, new Path(staging, "attempts").toString());
    }

    /** Returns where a table is until the output is published. */
    public Path draft(String table) {
        return new Path(draft, table);
    }

    /** Returns where a file will be once the output is published. */
    public Path published(Path file) {
        return file.toString().startsWith(draft + "/")
                ? new Path(target + file.toString().substring(draft.toString().length()))
                : file;
    }

    /** Moves the files of successful attempts into their tables. */
    public void accept(Collection<Part> parts) throws IOException {
        for (Part part : parts) {
            files.mkdirs(draft(part.table()));
            String name = String.format(Locale.ROOT, "part-%05d.parquet", part.number());
            move(attempts().path(part), new Path(draft(part.table()), name));
        }
    }

    /** Counts a table's rows, from the footers of the files that were really written. */
    public long rows(String table) throws IOException {
        long rows = 0;
        for (FileStatus file : files.listStatus(draft(table))) {
            try (var reader = storage.openParquet(file.getPath(), file.getLen())) {
                rows += reader.getRecordCount();
            }
        }
        return rows;
    }

    List<String> contents() throws IOException {
        return Arrays.stream(files.listStatus(draft))
                .map(file -> file.getPath().getName())
                .sorted()
                .toList();
    }

    public void write(String name, String text) throws IOException {
        write(name, text.getBytes(StandardCharsets.UTF_8));
    }

    public void write(String name, byte[] bytes) throws IOException {
        try (OutputStream out = files.create(draft(name), false)) {
            out.write(bytes);
        }
    }

    /** Puts the finished output in its place, and clears what killed jobs left beside it. */
    void publish() throws IOException {
        if (!files.exists(new Path(staging, OWNER))) {
            throw lostRace();
        }
        destination.check(files);
        if (files.exists(target)) {
            files.mkdirs(new Path(staging, REPLACED));
            move(target, new Path(staging, REPLACED));
        }
        // Into the parent: a rename to the name itself would land inside a folder that had just appeared there.
        move(draft, target.getParent());
        for (FileStatus other : stagingFolders()) {
            // Taken whole first, so that a job that is still running cannot publish half of its files.
            if (!other.getPath().getName().equals(staging.getName())) {
                files.rename(other.getPath(), staging);
            }
        }
    }

    @Override
    public void close() throws IOException {
        restore(staging);
        files.delete(staging, true);
    }

    /** Brings back an output whose replacement was killed between the two renames. */
    private void restoreReplaced() throws IOException {
        for (FileStatus other : stagingFolders()) {
            restore(other.getPath());
        }
    }

    private void restore(Path stagingFolder) throws IOException {
        var replaced = new Path(new Path(stagingFolder, REPLACED), target.getName());
        boolean interrupted = files.exists(new Path(new Path(stagingFolder, "draft"), target.getName()));
        if (interrupted && files.exists(replaced) && !files.exists(target)) {
            move(replaced, target.getParent());
        }
    }

    private FileStatus[] stagingFolders() throws IOException {
        return files.exists(target.getParent())
                ? files.listStatus(target.getParent(), path -> path.getName().startsWith(stagingPrefix()))
                : new FileStatus[0];
    }

    private String stagingPrefix() {
        return "." + target.getName() + ".gemtrack-";
    }

    private void move(Path from, Path to) throws IOException {
        if (!files.rename(from, to)) {
            if (files.exists(target)) {
                throw lostRace();
            }
            throw new IOException("could not rename " + from + " to " + to);
        }
    }

    private UserError lostRace() {
        return new UserError("another job wrote %s first; this job's result was discarded", Storage.show(target));
    }
}
