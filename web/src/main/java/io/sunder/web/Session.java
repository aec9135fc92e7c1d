package io.sunder.web;

import io.sunder.audio.Cue;
import io.sunder.audio.InputException;
import io.sunder.audio.Journal;
import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import io.sunder.io.LabelFiles;
import io.sunder.json.Json;
import io.sunder.run.Inputs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** All that the page shows. It lives here and not in the browser, so that a reload loses nothing. */
final class Session implements AutoCloseable {
    private static final int MOST_UNDOS = 100;

    @FunctionalInterface
    private interface Work {
        void run(Activity activity) throws IOException;
    }

    private final Workspace workspace;
    private final PageHost host;
    private final ExecutorService worker = Executors.newSingleThreadExecutor();
    private final Deque<Corrections> undo = new ArrayDeque<>();

    /** By a key that is never used again, so that a page that is behind gets nothing rather than the wrong sound. */
    private final Map<String, Lane> lanes = new LinkedHashMap<>();

    private int lanesMade;
    private @Nullable Take take;
    private @Nullable Preview preview;
    private @Nullable Activity activity;
    private Corrections corrections = Corrections.NONE;
    private List<String> cueWarnings = List.of();
    private @Nullable String failure;
    private @Nullable Object saved;

    Session(Workspace workspace, PageHost host) {
        this.workspace = workspace;
        this.host = host;
    }

    /** Opens a recording in place of the last. If it cannot be read, the last stays as it is. */
    void open(List<GivenFile> files) {
        start("Reading " + files.get(0).name(), activity -> replaceTake(files, activity));
    }

    void openDemo() {
        start("Making the demo", activity -> {
            Path file = workspace.newFolder().resolve("mixture.wav");
            host.writeDemo(file);
            replaceTake(List.of(new GivenFile(file, "mixture.wav")), activity);
        });
    }

    private void replaceTake(List<GivenFile> files, Activity activity) {
        Take opened;
        try {
            opened = Take.open(files, activity);
        } catch (RuntimeException e) {
            workspace.discard(files);
            throw e;
        }
        if (activity.cancelled()) {
            opened.mixture().close();
            workspace.discard(files);
            return;
        }
        synchronized (this) {
            dropPreview();
            lanes.values().forEach(Lane::close);
            lanes.clear();
            if (take != null) {
                workspace.discard(take.files());
            }
            take = opened;
            corrections = Corrections.NONE;
            cueWarnings = List.of();
            show(opened.mixture());
        }
    }

    synchronized void separate() {
        Take recording = take();
        Corrections told = corrections;
        start("Separating", activity -> {
            Path folder = workspace.newFolder();
            try {
                replacePreview(Preview.separate(recording, told, folder, host.threads(), activity));
            } catch (IOException | RuntimeException e) {
                workspace.delete(folder);
                throw e;
            }
        });
    }

    private synchronized void replacePreview(Preview next) {
        // Labels carry the names themselves, and another count gives other tracks.
        if (preview == null || corrections.labels().isPresent() || !corrections.separatesAs(preview.told())) {
            corrections = corrections.withNames(Map.of());
        }
        dropPreview();
        preview = next;
        next.lanes().forEach(this::show);
    }

    private void show(Lane lane) {
        lanes.put(Integer.toString(++lanesMade), lane);
    }

    private void dropPreview() {
        if (preview != null) {
            lanes.values().removeAll(preview.lanes());
            preview.lanes().forEach(Lane::close);
            workspace.delete(preview.folder());
        }
        preview = null;
        undo.clear();
    }

    synchronized void save(SaveOrder order) throws IOException {
        if (workspace.holds(order.folder())) {
            throw new InputException(order.folder() + " is removed when Sunder stops; choose another folder.");
        }
        String command = command(order);
        Preview tracks = preview();
        Map<String, String> names = tracks.asShown(corrections, order.kind()).names();
        tracks.checkSpares(take().files(), order.folder(), names);
        start("Saving", activity -> {
            List<Path> files = tracks.save(order, names, host.threads(), activity);
            synchronized (this) {
                saved = Json.object(
                        "folder",
                        order.folder(),
                        "files",
                        files.stream().map(Path::getFileName).toList(),
                        "command",
                        command);
            }
        });
    }

    synchronized String command(SaveOrder order) {
        return order.command(take().files(), preview().asShown(corrections, order.kind()));
    }

    /** Takes a label file, or filter files, if they can be read and suit the recording. */
    void loadCue(List<GivenFile> files, boolean labels) {
        Take recording = take();
        Inputs inputs = labels
                ? recording.inputs().withLabels(files.get(0).path())
                : recording.inputs().withFilters(GivenFile.paths(files));
        Journal journal = new Journal();
        Cue cue = inputs.readCue(recording.mixture().recording(), journal);
        synchronized (this) {
            correct(labels ? corrections.withLabels(cue.solos()) : corrections.withFilters(files));
            cueWarnings = journal.warnings();
        }
    }

    synchronized void count(int sources) {
        correct(corrections.withCount(Math.max(0, sources)));
    }

    synchronized void mark(String source, double start, double end, boolean alone) {
        double last = Math.min(end, take().mixture().recording().seconds());
        correct(corrections.mark(source.isEmpty() ? "" : Corrections.checked(source), start, last, alone, found()));
    }

    /** Taking another source's name merges the two. */
    synchronized void rename(String from, String typed) {
        String to = Corrections.checked(typed);
        List<String> tracks = preview == null
                ? List.of()
                : preview.tracks().stream().map(Track::name).toList();
        boolean taken = tracks.stream().map(corrections::nameOf).anyMatch(to::equals)
                || corrections
                        .labels()
                        .filter(solos -> solos.names().contains(to))
                        .isPresent();
        if (!to.equals(from)) {
            correct(taken ? corrections.merge(from, to, found()) : corrections.rename(from, to, tracks));
        }
    }

    synchronized void undo() {
        checkIdle();
        corrections = undo.isEmpty() ? corrections : undo.pop();
    }

    private void correct(Corrections next) {
        checkIdle();
        undo.push(corrections);
        if (undo.size() > MOST_UNDOS) {
            undo.removeLast();
        }
        corrections = next;
        cueWarnings = List.of();
        dismiss();
    }

    private Optional<Solos> found() {
        return preview == null ? Optional.empty() : preview.outcome().turns();
    }

    /** Returns the turns on the page as the text of a label file. */
    synchronized String labels(boolean rttm) {
        return corrections
                .turns(found())
                .map(turns -> rttm ? LabelFiles.toRttm(turns, take().stem()) : LabelFiles.toAudacity(turns))
                .orElse("");
    }

    synchronized Lane lane(String key) {
        Lane lane = lanes.get(key);
        if (lane == null) {
            throw new IllegalArgumentException("No such lane.");
        }
        return lane;
    }

    synchronized Map<String, @Nullable Object> state() {
        Map<String, @Nullable Object> state = take == null
                ? Json.object()
                : new PageState(take, preview, corrections, List.copyOf(lanes.keySet())).fields(cueWarnings, workspace);
        state.putAll(
                Json.object("busy", activity == null ? null : activity.state(), "failure", failure, "saved", saved));
        state.putAll(Json.object("canUndo", !undo.isEmpty(), "limit", workspace.limit()));
        return state;
    }

    synchronized void fail(Throwable cause) {
        failure = workspace.inUsersTerms(host.describe(cause));
    }

    synchronized void dismiss() {
        failure = null;
        saved = null;
    }

    synchronized void cancel() {
        if (activity != null) {
            activity.cancel();
        }
    }

    private synchronized void start(String title, Work work) {
        checkIdle();
        dismiss();
        Activity started = new Activity(title);
        activity = started;
        worker.execute(() -> {
            try {
                work.run(started);
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                if (!started.cancelled()) {
                    fail(e);
                }
            } finally {
                synchronized (this) {
                    activity = null;
                }
            }
        });
    }

    private void checkIdle() {
        if (activity != null) {
            throw new InputException("Sunder is still at work; wait for it, or cancel.");
        }
    }

    private synchronized Take take() {
        if (take == null) {
            throw new InputException("There is no recording yet; drop that first.");
        }
        return take;
    }

    private Preview preview() {
        if (preview == null) {
            throw new InputException("There are no tracks yet; separate the recording first.");
        }
        return preview;
    }

    @Override
    public void close() {
        cancel();
        worker.shutdown();
        try {
            worker.awaitTermination(5, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        synchronized (this) {
            lanes.values().forEach(Lane::close);
        }
    }
}
