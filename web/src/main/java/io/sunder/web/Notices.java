package io.sunder.web;

import io.sunder.audio.InputException;
import io.sunder.json.Json;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs the long work, one piece at a time, and holds what the page says of it: progress, a failure, a question. */
final class Notices implements AutoCloseable {
    private static final String AT_WORK = "Sunder is still at work; wait for it, or cancel.";

    @FunctionalInterface
    interface Work {
        void run(Activity activity) throws IOException;
    }

    private final Function<Throwable, String> wording;
    private final ExecutorService worker = Executors.newSingleThreadExecutor();
    private @Nullable Activity activity;
    private String task = "";
    private @Nullable String failure;
    private @Nullable Question question;
    private int questionsAsked;
    private @Nullable Object saved;

    Notices(Function<Throwable, String> wording) {
        this.wording = wording;
    }

    synchronized void start(String title, Work work) {
        checkIdle();
        dismiss();
        Activity started = new Activity(title);
        activity = started;
        task = title;
        worker.execute(() -> {
            try {
                work.run(started);
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                if (!started.cancelled()) {
                    fail(e);
                }
            } finally {
                end();
            }
        });
    }

    private synchronized void end() {
        activity = null;
        task = "";
        if (AT_WORK.equals(failure)) {
            failure = null;
        }
    }

    synchronized boolean isAt(String title) {
        return task.equals(title);
    }

    synchronized void checkIdle() {
        if (activity != null) {
            throw new InputException(AT_WORK);
        }
    }

    synchronized void cancel() {
        if (activity != null) {
            activity.cancel();
        }
    }

    synchronized void fail(Throwable cause) {
        String message = describe(cause);
        // The work may have ended since it refused.
        if (activity != null || !message.equals(AT_WORK)) {
            failure = message;
        }
    }

    /** Returns a failure in the page's words. A defect is logged. */
    String describe(Throwable cause) {
        return wording.apply(cause);
    }

    synchronized void ask(Question next) {
        dismiss();
        question = next;
        questionsAsked++;
    }

    /** Hands over the step of the question of this number, unless that is no longer asked. */
    synchronized Question.Step agree(int number) {
        Question asked = question;
        if (asked == null || number != questionsAsked) {
            // The second half of a double click, or a tab that is behind.
            return () -> {};
        }
        checkIdle();
        question = null;
        return asked.agreed();
    }

    synchronized void tellSaved(Object what) {
        saved = what;
    }

    /** Clears all that is said, and so declines a question. Every change does this, so that no answer comes too late. */
    synchronized void dismiss() {
        if (question != null) {
            question.declined().run();
        }
        question = null;
        failure = null;
        saved = null;
    }

    synchronized Map<String, @Nullable Object> fields() {
        Map<String, @Nullable Object> fields =
                Json.object("busy", activity == null ? null : activity.state(), "failure", failure, "saved", saved);
        fields.put(
                "question",
                question == null
                        ? null
                        : Json.object(
                                "number", questionsAsked,
                                "text", question.text(),
                                "details", question.details(),
                                "verb", question.verb()));
        return fields;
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
        dismiss();
    }
}
