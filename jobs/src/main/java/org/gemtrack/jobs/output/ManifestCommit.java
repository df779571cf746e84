package org.gemtrack.jobs.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.engine.Storage;

/**
 * The commit for object stores, where only the writing of one file is atomic. The new parts join the earlier ones under
 * names of their own, the manifest is replaced, and only then is anything earlier deleted.
 */
final class ManifestCommit implements Commit {
    /** Each move is a copy inside the store, which mostly waits. */
    private static final int MOVES_AT_ONCE = 16;

    private static final Pattern PART = Pattern.compile("part-\\d+-(\\p{XDigit}{16})\\.parquet");

    private final Staging staging;
    private final FileSystem files;
    private final Path target;
    private List<Path> uncommitted = List.of();
    private boolean halfway;

    ManifestCommit(Staging staging) {
        this.staging = staging;
        files = staging.files();
        target = staging.target();
    }

    /** Returns the id of the job that wrote a part, if it is named as this commit names them. */
    static Optional<String> author(Path file) {
        return Optional.of(PART.matcher(file.getName()))
                .filter(Matcher::matches)
                .map(name -> name.group(1));
    }

    @Override
    public String name(Part part) {
        return String.format(Locale.ROOT, "%s/part-%05d-%s.parquet", part.table(), part.number(), staging.id());
    }

    @Override
    public void publish(List<Part> parts, List<String> drafts, Function<List<String>, byte[]> manifest)
            throws IOException {
        // A rival is stopped before we list what to delete. If one has added files since, it has stopped us.
        List<Staging> rivals = staging.others();
        for (Staging rival : rivals) {
            files.delete(rival.owner(), false);
        }
        Set<String> earlier = Storage.files(files, target).stream()
                .map(file -> file.toString().substring(target.toString().length() + 1))
                .collect(Collectors.toCollection(HashSet::new));
        for (String name : Manifest.contents(
                Stream.of(earlier, drafts, parts.stream().map(this::name).toList())
                        .flatMap(Collection::stream))) {
            staging.claim(name);
        }
        moveIn(parts);
        staging.requireOwner();

        // Files with fixed names cannot lie beside the earlier ones, so a first manifest names their drafts.
        String draft = "../" + staging.draftFromHome();
        uncommitted = List.of();
        halfway = true;
        staging.write(
                new Path(target, Manifest.NAME),
                manifest.apply(drafts.stream().map(name -> draft + "/" + name).toList()));
        for (String name : drafts) {
            FileUtil.copy(
                    files, new Path(staging.draft(), name), files, new Path(target, name), false, files.getConf());
        }
        staging.write(new Path(target, Manifest.NAME), manifest.apply(drafts));
        for (String name : earlier) {
            if (!name.equals(Manifest.NAME) && !drafts.contains(name)) {
                files.delete(new Path(target, name), false);
            }
        }
        for (Staging rival : rivals) {
            files.delete(rival.folder(), true);
        }
        halfway = false;
    }

    private void moveIn(List<Part> parts) throws IOException {
        uncommitted = parts.stream().map(part -> new Path(target, name(part))).toList();
        for (Path table : uncommitted.stream().map(Path::getParent).distinct().toList()) {
            files.mkdirs(table);
        }
        ExecutorService pool = Executors.newFixedThreadPool(MOVES_AT_ONCE);
        try {
            CompletableFuture.allOf(parts.stream()
                            .map(part -> CompletableFuture.runAsync(() -> move(part), pool))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        } finally {
            pool.shutdown();
        }
    }

    private void move(Part part) {
        try {
            staging.move(part.attempt(), new Path(target, name(part)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Once the manifest may have been replaced, everything stays for the next job to clear. */
    @Override
    public void close() throws IOException {
        for (Path part : uncommitted) {
            files.delete(part, false);
        }
        if (!halfway) {
            files.delete(staging.folder(), true);
        }
    }
}
