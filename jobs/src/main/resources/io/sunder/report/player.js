// A page opened from a file may not read its neighbours' samples, so each track is an audio element, kept in step.
"use strict";
const play = document.getElementById("play");
const seek = document.getElementById("seek");
const duration = Number(seek.max);
const tracks = [...document.querySelectorAll(".track")].map(row => ({
  row,
  audio: row.querySelector("audio"),
  solo: row.querySelector(".solo"),
  mute: row.querySelector(".mute"),
}));
const pressed = button => button.getAttribute("aria-pressed") === "true";
const press = (button, state) => button.setAttribute("aria-pressed", state);
const playable = () => tracks.map(track => track.audio).filter(audio => !audio.error);
let playing = false;
let position = 0;

function clock(seconds) {
  const two = number => String(Math.floor(number)).padStart(2, "0");
  if (duration < 60) return seconds.toFixed(1);
  if (duration < 3600) return `${Math.floor(seconds / 60)}:${two(seconds % 60)}`;
  return `${Math.floor(seconds / 3600)}:${two(seconds / 60 % 60)}:${two(seconds % 60)}`;
}

function show(seconds) {
  position = seek.value = seconds;
  const text = `${clock(seconds)} / ${clock(duration)}${duration < 60 ? " s" : ""}`;
  document.getElementById("clock").textContent = text;
  seek.setAttribute("aria-valuetext", text);
  for (const cursor of document.querySelectorAll(".cursor")) cursor.style.left = `${100 * seconds / duration}%`;
}

function mix() {
  const soloing = tracks.some(track => pressed(track.solo));
  for (const { row, audio, solo, mute } of tracks) {
    audio.muted = soloing ? !pressed(solo) : pressed(mute);
    row.classList.toggle("silent", audio.muted);
  }
}

// Tracks start together only once all have reached their place.
function startWhenReady() {
  if (!playing || playable().some(audio => audio.seeking)) return;
  for (const audio of playable()) if (audio.paused) audio.play().catch(() => {});
}

function moveTo(seconds) {
  show(Math.max(0, Math.min(duration, seconds)));
  if (position >= duration) return setPlaying(false);
  for (const audio of playable()) {
    audio.pause();
    audio.currentTime = position;
  }
  startWhenReady();
}

function setPlaying(state) {
  playing = state;
  play.textContent = playing ? "Pause" : "Play";
  if (playing) moveTo(position >= duration ? 0 : position);
  else for (const audio of playable()) audio.pause();
}

// Drift is taken up by a change of speed: a slight one in a track that is heard, a brisk one in a track that is not.
function keepInStep() {
  const all = playable();
  if (!playing || !all.length || all.some(audio => audio.paused || audio.seeking)) return;
  const leader = all.find(audio => !audio.muted) ?? all[0];
  show(leader.currentTime);
  for (const audio of all) {
    const behind = leader.currentTime - audio.currentTime;
    if (Math.abs(behind) > 0.25) return moveTo(leader.currentTime);
    const most = audio.muted ? 0.2 : 0.02;
    audio.playbackRate = Math.abs(behind) < 0.002 ? 1 : 1 + Math.max(-most, Math.min(most, 2 * behind));
  }
}

function soloAlone(chosen) {
  const already = tracks.every(track => pressed(track.solo) === (track === chosen));
  for (const track of tracks) press(track.solo, track === chosen && !already);
  mix();
}

for (const { row, audio, solo, mute } of tracks) {
  const complain = () => { document.getElementById("trouble").hidden = false; };
  if (audio.error) complain();
  audio.preservesPitch = false;
  audio.addEventListener("error", complain);
  audio.addEventListener("seeked", startWhenReady);
  audio.addEventListener("ended", () => moveTo(duration));
  for (const button of [solo, mute]) {
    button.addEventListener("click", () => { press(button, !pressed(button)); mix(); });
  }
  const area = row.querySelector(".area");
  area.addEventListener("click", event => moveTo(duration * event.offsetX / area.clientWidth));
}
play.addEventListener("click", () => setPlaying(!playing));
seek.addEventListener("input", () => moveTo(Number(seek.value)));
document.addEventListener("keydown", event => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const step = Math.min(10, duration / 20);
  if (event.key === " " && !event.target.closest("button")) setPlaying(!playing);
  else if (event.key === "ArrowLeft") moveTo(position - step);
  else if (event.key === "ArrowRight") moveTo(position + step);
  else if (/^\d$/.test(event.key) && tracks[event.key]) soloAlone(tracks[event.key]);
  else return;
  event.preventDefault();
});
setInterval(keepInStep, 40);
show(0);
mix();
