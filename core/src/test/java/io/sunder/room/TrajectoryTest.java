package io.sunder.room;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.testing.Signals;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrajectoryTest {
    private static final int RATE = 8000;
    private static final Position CENTRE = Position.of(2.5, 2, 1.2);
    private static final Position AHEAD = CENTRE.toward(0, 0, 1);
    private static final Position RIGHT = CENTRE.toward(-50, 0, 1);

    private final Room room = Room.shoebox(5, 4, 3).withRig(Rigs.named("ortf", CENTRE, List.of()));

    private float[] play(Trajectory talker, Trajectory rig, int second) {
        Scene scene = room.play(
                List.of("a"), List.of(talker), rig, List.of(Audio.of(RATE, Signals.noise(3 * RATE, 1))), 0, 1);
        return Arrays.copyOfRange(scene.mixture().channel(1), second * RATE + RATE / 4, second * RATE + 3 * RATE / 4);
    }

    @Test
    void beforeAndAfterAMoveATalkerSoundsAsIfSeatedThere() {
        Trajectory mover = Trajectory.at(AHEAD).moving(1, 2, RIGHT, 0), rig = Trajectory.at(CENTRE);
        assertThat(Signals.snr(play(Trajectory.at(AHEAD), rig, 0), play(mover, rig, 0)))
                .isGreaterThan(60);
        assertThat(Signals.snr(play(Trajectory.at(RIGHT), rig, 2), play(mover, rig, 2)))
                .isGreaterThan(60);
        assertThat(Signals.snr(play(Trajectory.at(RIGHT), rig, 1), play(mover, rig, 1)))
                .isLessThan(3);
    }

    @Test
    void withNoWallsTurningTheRigLeftIsMovingTheTalkerRight() {
        Trajectory rig = Trajectory.at(CENTRE);
        assertThat(Signals.snr(
                        play(Trajectory.at(RIGHT), rig, 2),
                        play(Trajectory.at(AHEAD), rig.moving(1, 1, CENTRE, 50), 2)))
                .isGreaterThan(60);
    }

    @Test
    void impossibleMovesAreRefused() {
        Trajectory moved = Trajectory.at(AHEAD).moving(1, 2, RIGHT, 0);
        assertThatThrownBy(() -> moved.moving(1.5, 3, AHEAD, 0))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("in order");
        assertThatThrownBy(() -> play(moved.moving(2, 3, Position.of(9, 1, 1), 0), Trajectory.at(CENTRE), 0))
                .hasMessageContaining("not inside the room");
    }
}
