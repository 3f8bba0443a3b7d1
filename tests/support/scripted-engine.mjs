// A cheap, deterministic USI engine for tests. It counts material, and sees a mate in one, a capture and the recapture.
// Use it through scripted-engine.json. Options make it slow or faulty:
//   Delay      milliseconds to wait before each answer
//   Bonus      centipawns added to every score
//   Log        a file that gets "<pid> <command>" for each later command
//   Fault      a key of FAULTS below, which strikes at search number FaultAt of each process
//   FaultOnce  a file; only the process that creates it is faulty
// With the argument `yaneuraou` it has that engine's options and habits: it exits at `isready` if it has no network, it
// declines no promotion of a pawn, bishop or rook unless told to, and only `isready` makes it forget earlier searches.
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { handPieceTypes, Position, Square, unpromotedPieceType } from 'tsshogi';

const VALUES = { pawn: 100, lance: 300, knight: 400, silver: 500, gold: 600, bishop: 800, rook: 1000, king: 0 };
const MATE = 100_000;

const options = { MultiPV: '1', Delay: '0', Bonus: '0', Log: '', Fault: '', FaultAt: '1', FaultOnce: '' };
const IS_YANEURAOU = process.argv[2] === 'yaneuraou';
if (IS_YANEURAOU) {
  const own = { EvalDir: 'eval', Threads: '4', BookFile: 'standard_book.db', PvInterval: '300' };
  Object.assign(options, own, { GenerateAllLegalMoves: 'false' });
}
let searchesRemembered = 0;

const say = (text) => process.stdout.write(`${text}\n`);
const worth = (type) => (type ? VALUES[unpromotedPieceType(type)] : 0);

async function flood(text) {
  for (;;) await new Promise((resolve) => process.stdout.write(text.repeat(1000), resolve));
}

const FAULTS = {
  crash: () => process.kill(process.pid, 'SIGKILL'),
  // Blocks the thread, so that it does not even notice its input closing.
  hang: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  'illegal-move': () => say('info score cp 9000\nbestmove 5e5e'),
  'illegal-line': (usi) => say(`info score cp 9000 pv ${usi} 5e5e\nbestmove ${usi}`),
  'no-score': (usi) => say(`bestmove ${usi}`),
  'false-win': () => say('bestmove win'),
  flood: () => flood(`info string ${'chatter '.repeat(50)}\n`),
  'endless-line': () => flood('chatter '),
};

function* movesOf(position) {
  const hand = handPieceTypes.filter((type) => position.hand(position.color).count(type) > 0);
  for (const from of [...position.board.listSquaresByColor(position.color), ...hand]) {
    for (const to of Square.all) {
      if (from instanceof Square && !position.isMovable(from, to)) continue;
      const move = position.createMove(from, to);
      yield* [move.withPromote(), move].filter((candidate) => position.isValidMove(candidate));
    }
  }
}

function material(position) {
  let sum = 0;
  for (const square of position.board.listNonEmptySquares()) {
    const { color, type } = position.board.at(square);
    sum += color === position.color ? worth(type) : -worth(type);
  }
  for (const type of handPieceTypes) {
    const lead = position.blackHand.count(type) - position.whiteHand.count(type);
    sum += (position.color === 'black' ? lead : -lead) * worth(type);
  }
  return sum;
}

function tryMove(position, move) {
  const line = { gain: 2 * worth(move.capturedPieceType), pv: [move.usi] };
  position.doMove(move, { ignoreValidation: true });
  if (position.checked && movesOf(position).next().done) line.gain = MATE;
  else if (position.board.hasPower(move.to, position.color)) {
    const replies = position.listAttackers(move.to).map((from) => position.createMove(from, move.to));
    const recapture = replies.find((reply) => position.isValidMove(reply));
    if (recapture) {
      line.gain -= 2 * worth(move.pieceType);
      line.pv.push(recapture.usi);
    }
  }
  position.undoMove(move);
  return line;
}

function isFaulty(searches) {
  if (!options.Fault || searches !== Number(options.FaultAt)) return false;
  try {
    if (options.FaultOnce) writeFileSync(options.FaultOnce, String(process.pid), { flag: 'wx' });
    return true;
  } catch {
    return false;
  }
}

const isGenerated = (position, move) =>
  options.GenerateAllLegalMoves !== 'false' ||
  move.promote ||
  !['pawn', 'bishop', 'rook'].includes(move.pieceType) ||
  !position.isValidMove(move.withPromote());

function getReady() {
  searchesRemembered = 0;
  if (!IS_YANEURAOU || existsSync(`${options.EvalDir}/nn.bin`)) return say('readyok');
  process.stdout.write('Error! : failed to read nn.bin\n', () => process.exit(1));
}

async function go(position, searchMoves, searches) {
  if (options.Delay !== '0') await sleep(Number(options.Delay));
  const lines = [...movesOf(position)]
    .filter((move) => isGenerated(position, move) && (searchMoves?.includes(move.usi) ?? true))
    .map((move) => tryMove(position, move))
    .sort((a, b) => b.gain - a.gain)
    .slice(0, Number(options.MultiPV));
  const best = lines[0]?.pv[0] ?? 'resign';
  if (isFaulty(searches)) return FAULTS[options.Fault](best);
  const base = material(position) + Number(options.Bonus) + (IS_YANEURAOU ? searchesRemembered++ : 0);
  for (const [index, { gain, pv }] of lines.entries()) {
    say(`info depth 1 multipv ${index + 1} score ${gain === MATE ? 'mate 1' : `cp ${base + gain}`} pv ${pv.join(' ')}`);
  }
  say(`bestmove ${best}`);
}

let position;
let searches = 0;
for await (const line of createInterface({ input: process.stdin })) {
  if (options.Log) appendFileSync(options.Log, `${process.pid} ${line}\n`);
  const [command] = line.split(' ');
  if (command === 'quit') break;
  if (command === 'isready') getReady();
  if (command === 'go') await go(position, line.split(' searchmoves ')[1]?.split(' '), ++searches);
  if (command === 'usi') {
    const declared = Object.entries(options).map(([name, value]) => `option name ${name} type string default ${value}`);
    say(['id name Scripted', ...declared, 'usiok'].join('\n'));
  }
  if (command === 'setoption') {
    const [, name, value] = /^setoption name (\S+) value ?(.*)/.exec(line);
    options[name] = value;
  }
  if (command === 'position') {
    const [sfen, moves] = line.replace('position sfen ', '').split(' moves ');
    position = Position.newBySFEN(sfen);
    for (const usi of moves?.split(' ') ?? []) position.doMove(position.createMoveByUSI(usi));
  }
}
