package org.gemtrack.jobs.output;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/** An output in the making. It is built in a hidden folder beside or in its place, which closing it removes. */
public final class OutputFolder implements Closeable {
    private final Storage storage;
    private final Path path;
    private final boolean overwrite;
    private final Staging staging;
    private final Commit commit;
    private final List<Part> parts = new ArrayList<>();
    private final Set<String> drafts = new LinkedHashSet<>();
    private boolean stranded;

    /** Checks the destination, and starts to build an output for it. */
    public OutputFolder(String name, boolean overwrite, Storage storage) throws IOException {
        this.storage = storage;
        this.overwrite = overwrite;
        // Local links are followed, so that the output goes where a link points and no input hides behind one.
        path = Storage.real(storage.resolve(name));
        if (path.isRoot()) {
            throw new UserError("the output cannot be the root folder");
        }
        FileSystem files = storage.fileSystem(path);
        FolderSwap.recover(files, path);
        boolean fills = FolderFill.suits(files, path);
        staging = new Staging(
                files,
                path,
                fills ? path : path.getParent(),
                HexFormat.of().toHexDigits(UUID.randomUUID().getLeastSignificantBits()));
        commit = fills
                ? new FolderFill(staging)
                : FolderSwap.suits(path) ? new FolderSwap(staging) : new ManifestCommit(staging);
        checkDestination();
        try {
            staging.write(staging.owner(), new byte[0]);
        } catch (IOException e) {
            throw new UserError("cannot write in %s: %s", Storage.show(staging.home()), String.valueOf(e.getMessage()));
        }
    }

    /** Refuses a place that holds anything but an earlier output that may be replaced, or what a killed job left. */
    private void checkDestination() throws IOException {
        FileSystem files = staging.files();
        if (!files.exists(path)) {
            return;
        }
        String shown = Storage.show(path);
        if (!files.getFileStatus(path).isDirectory()) {
            throw new UserError("the output %s is a file; name a new folder", shown);
        }
        Set<String> ours = Manifest.contents(files, path);
        boolean finished = !ours.isEmpty();
        if (finished && !overwrite) {
            throw new UserError("the output %s exists; add --overwrite to replace it, or name a new folder", shown);
        }
        ours.addAll(Staging.claims(files, path));
        for (FileStatus entry : files.listStatus(path)) {
            String name = entry.getPath().getName();
            // An object store keeps the folder of a table that was deleted.
            if (!ours.contains(name)
                    && !Staging.isIgnored(entry.getPath(), path)
                    && !(finished && name.equals(".DS_Store"))
                    && (FolderSwap.suits(path)
                            || !Storage.files(files, entry.getPath()).isEmpty())) {
                throw finished
                        ? new UserError("%s holds %s, which gemtrack did not write; move that away first", shown, name)
                        : new UserError(
                                "%s exists and gemtrack did not write it, so it is never replaced; name a new folder",
                                shown);
            }
        }
    }

    public Path path() {
        return path;
    }

    /** Refuses inputs that publishing would delete. */
    public void requireApart(Collection<Path> inputs) throws IOException {
        for (Path input : inputs) {
            if (Stream.of(input, Storage.real(input)).anyMatch(file -> (file + "/").startsWith(path + "/"))) {
                throw new UserError(
                        "the output %s holds the input %s; name another folder",
                        Storage.show(path), Storage.show(input));
            }
        }
    }

    /** Does so for files that settings or options name, which are sought on this machine first. */
    public void requireApart(Stream<String> names) throws IOException {
        requireApart(names.map(name -> new File(name).exists()
                        ? new Path("file", null, new File(name).getAbsolutePath())
                        : storage.resolve(name))
                .toList());
    }

    public Attempts attempts() {
        return new Attempts(storage, staging.at("attempts"));
    }

    /** Takes the files of successful attempts. A table keeps one without rows only if it has no other. */
    public void accept(Collection<Part> written) {
        parts.addAll(written);
        parts.sort(Comparator.comparing((Part part) -> part.rows() == 0).thenComparingInt(Part::number));
        var tables = new HashSet<String>();
        parts.removeIf(part -> !tables.add(part.table()) && part.rows() == 0);
    }

    /** Returns a table's files so far. */
    public List<Part> parts(String table) {
        return parts.stream().filter(part -> part.table().equals(table)).toList();
    }

    /** Returns where a file will be once the output is published. */
    public Path published(Path file) {
        return parts.stream()
                .filter(part -> part.attempt().equals(file))
                .findAny()
                .map(part -> new Path(path, commit.name(part)))
                .orElse(file);
    }

    /** Returns where a file that is no table lies until then. */
    public Path draft(String name) {
        return new Path(staging.draft(), name);
    }

    /** Writes a small table from the driver. */
    public <T> void write(Table<T> table, List<T> rows) throws IOException {
        accept(List.of(attempts().write(table, 0, rows)));
    }

    public void write(String name, String text) throws IOException {
        write(name, text.getBytes(StandardCharsets.UTF_8));
    }

    public void write(String name, byte[] bytes) throws IOException {
        staging.write(draft(name), bytes);
        drafts.add(name);
    }

    /** Puts the finished output in its place, and clears what killed jobs left. */
    public void publish(Manifest manifest) throws IOException {
        staging.requireOwner();
        List<String> tables = parts.stream().map(commit::name).sorted().toList(), others = List.copyOf(drafts);
        manifest.put("contents", Manifest.contents(Stream.concat(tables.stream(), others.stream())));
        if (commit instanceof FolderFill) {
            manifest.put(FolderFill.FILLED, true);
        }
        Function<List<String>, byte[]> listing = names ->
                manifest.finish(Stream.concat(tables.stream(), names.stream()).toList());
        if (FolderSwap.suits(path)) {
            gather(listing.apply(others));
        }
        try {
            checkDestination();
            commit.publish(parts, others, listing);
        } catch (IOException | UserError e) {
            if (!FolderSwap.suits(path) && e instanceof UserError && isStaged()) {
                gather(listing.apply(others));
            }
            if (!staging.files().exists(draft(Manifest.NAME))) {
                throw e;
            }
            throw new UserError(
                    "%s%nThe finished result was kept in %s", String.valueOf(e.getMessage()), Storage.show(keep()));
        }
    }

    private boolean isStaged() throws IOException {
        for (Part part : parts) {
            if (!staging.files().exists(part.attempt())) {
                return false;
            }
        }
        return true;
    }

    /** Makes the draft a whole output. */
    private void gather(byte[] manifest) throws IOException {
        for (Part part : parts) {
            staging.files().mkdirs(draft(part.table()));
            staging.move(part.attempt(), draft(commit.name(part)));
        }
        staging.write(draft(Manifest.NAME), manifest);
    }

    /** Moves a finished result that cannot be published to where no later job clears it, if it can, and returns where it is. */
    private Path keep() throws IOException {
        stranded = true;
        FolderSwap.recover(staging.files(), path);
        Path kept = new Path(staging.home(), "./" + path.getName() + "-unpublished-" + staging.id());
        stranded = staging.files().exists(staging.at(FolderFill.EMPTIED))
                || !staging.files().rename(staging.draft(), kept);
        return stranded ? staging.folder() : kept;
    }

    @Override
    public void close() throws IOException {
        if (!stranded) {
            commit.close();
        }
    }
}
