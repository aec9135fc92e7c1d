package io.sunder.separate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Journal;
import io.sunder.audio.SettingInfo;
import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import io.sunder.audio.TrackSink;
import io.sunder.linalg.Rows;
import io.sunder.testing.Signals;
import io.sunder.testing.SyntheticScene;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FindingsTest {
    private static final SyntheticScene SCENE = SyntheticScene.of(2, 2, 2, 300, 3);

    private final Separator fast = Separators.auto().withThreads(1).with("effort", "fast");

    @Test
    void withNothingKnownTheCountAndTheFiltersComeBackAsData() {
        Separation result = fast.separate(SCENE.mixture(), Cue.none());
        Findings found = result.findings();
        assertThat(found.choices())
                .filteredOn(choice -> choice.setting().equals("sources"))
                .extracting(Journal.Choice::value)
                .containsExactly(Integer.toString(result.names().size()));
        assertThat(found.filters().orElseThrow().names()).isEqualTo(result.names());
    }

    @Test
    void aSinkHearsEveryKindBeforeTheFirstPiece() {
        List<Object> heard = new ArrayList<>();
        TrackSink sink = new TrackSink() {
            @Override
            public void begin(Track track) {
                heard.add(track.kind());
            }

            @Override
            public void append(String track, Audio piece) {
                heard.add(track);
            }
        };
        fast.withResidual(true).separate(SCENE.mixture(), Cue.of(SCENE.filters()), sink);
        assertThat(heard)
                .containsExactly(Track.Kind.SOURCE, Track.Kind.SOURCE, Track.Kind.RESIDUAL, "s0", "s1", "residual");
    }

    @Test
    void aSourceMayBeCalledResidualUnlessThatIsAskedFor() {
        Cue cue = Cue.of(Solos.builder().add("residual", 0, 1).add("b", 1, 2).build());
        Separation result = fast.with("block", 5).separate(SCENE.mixture(), cue);
        assertThat(result.findings().tracks()).containsExactly(Track.source("residual"), Track.source("b"));
        float[] sum = result.track("b").channel(0).clone();
        Rows.addScaled(sum, 1, result.track("residual").channel(0));
        assertThat(Signals.snr(SCENE.mixture().channel(0), sum)).isGreaterThan(100);
        assertThatThrownBy(() -> fast.withResidual(true).separate(SCENE.mixture(), cue))
                .isInstanceOf(InputException.class);
    }

    @Test
    void aLayerCannotTakeASourcesName() {
        Separator layered = Separators.named("hybrid").with("layers", true).with("iterations", 1);
        Filters clashing = Filters.of(
                List.of("a", "a-tonal"),
                List.of(SCENE.filters().response(0), SCENE.filters().response(1)));
        assertThatThrownBy(() -> layered.separate(SCENE.mixture(), clashing)).hasMessageContaining("'a-tonal'");
    }

    @Test
    void everyListedSettingCanBeNamed() {
        for (String method : Separators.names()) {
            for (SettingInfo setting : Separators.named(method).settings()) {
                assertThatThrownBy(() -> Separators.named(method).with(setting.name(), "?"))
                        .hasMessageContaining("is no value for " + setting.name());
            }
        }
        assertThat(fast.settings()).extracting(SettingInfo::name).contains("effort", "block", "seed");
    }

    @Test
    void aJournalSaysEachThingOnceAndSurvivesSerialising() throws Exception {
        Journal next = new Journal(), journal = new Journal(next);
        journal.warn("late");
        journal.warn("late");
        journal.chose("window", "64 ms", "speech");
        var bytes = new ByteArrayOutputStream();
        try (var out = new ObjectOutputStream(bytes)) {
            out.writeObject(journal);
        }
        Journal copy = (Journal) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        copy.warn("again");
        assertThat(copy.warnings()).containsExactly("late", "again");
        assertThat(copy.choices()).isEqualTo(next.choices()).hasSize(1);
        assertThat(next.warnings()).containsExactly("late");
    }
}
