// The English catalogue. Its keys and arguments are the ones that every other catalogue must have.
// Texts are plain: whoever shows one escapes it, since an argument may hold a member's words.
const PORTAL = 'https://discord.com/developers/applications';
const pluralRules = new Intl.PluralRules('en');

/** Such as `1 move` and `2 moves`. */
const plural = (count: number, one: string, other = `${one}s`): string =>
  `${count} ${pluralRules.select(count) === 'one' ? one : other}`;

export const en = {
  // How the language is written
  language: {
    /** Discord shows this catalogue's command names to members with these locales. */
    discordLocales: ['en-US', 'en-GB'],
    /** The default for a server's weekly post. */
    timeZone: 'UTC',
    /** For dates. */
    locale: 'en-GB',
    /** The default for moves. */
    notation: 'western' as 'western' | 'japanese',
  },
  punctuation: {
    sentenceGap: ' ',
    colon: ': ',
    dot: ' · ',
    range: ' to ',
    comma: ', ',
    list: ', ',
  },

  // Shogi
  sides: {
    black: 'Black',
    white: 'White',
  },
  handicapSides: {
    black: 'Black',
    white: 'White',
  },
  pieces: {
    pawn: 'pawn',
    lance: 'lance',
    knight: 'knight',
    silver: 'silver',
    gold: 'gold',
    bishop: 'bishop',
    rook: 'rook',
    king: 'king',
    promPawn: 'tokin',
    promLance: 'promoted lance',
    promKnight: 'promoted knight',
    promSilver: 'promoted silver',
    horse: 'horse',
    dragon: 'dragon',
  },
  labels: {
    inaccuracy: 'Inaccuracy',
    mistake: 'Mistake',
    blunder: 'Blunder',
  },
  handicaps: {
    none: 'No handicap',
    lance: 'Lance handicap',
    bishop: 'Bishop handicap',
    rook: 'Rook handicap',
    'rook-lance': 'Rook and lance handicap',
    '2-piece': 'Two-piece handicap',
    '4-piece': 'Four-piece handicap',
    '6-piece': 'Six-piece handicap',
    '8-piece': 'Eight-piece handicap',
    '10-piece': 'Ten-piece handicap',
  },
  variants: {
    minishogi: 'minishogi',
    chushogi: 'chushogi',
    dobutsu: 'dobutsu shogi',
    kyoto: 'Kyoto shogi',
    annan: 'Annan shogi',
    checkshogi: 'checkshogi',
    goroGoro: 'Goro Goro shogi',
    tsuitate: 'tsuitate shogi',
    tori: 'tori shogi',
    chess: 'chess',
  },
  illegal: {
    'two-pawns': 'There is already an unpromoted pawn on that file.',
    'king-in-check': 'It leaves the king in check.',
    'pawn-drop-mate': 'A pawn may not be dropped to give mate.',
    'dead-piece': 'Unpromoted, the piece could never move again from there.',
    'not-in-hand': 'That piece is not in hand.',
    unreachable: 'No such piece can reach that square.',
    'own-piece': "One of the player's own pieces is on that square.",
    occupied: 'A piece can be dropped only on an empty square.',
    'cannot-promote': 'The piece cannot promote on that move.',
    'wrong-turn': "It is the other player's turn.",
    'no-previous-move': 'There is no previous move for 同 to refer to.',
  },
  result: {
    /** Each completes `sentence`. */
    endings: {
      resignation: 'by resignation',
      mate: 'by checkmate',
      time: 'on time',
      disconnection: 'by disconnection',
      'illegal-move': "by the opponent's illegal move",
      'perpetual-check': "by the opponent's perpetual check",
      declaration: 'by entering-king declaration',
      try: 'by the try rule',
      forfeit: 'by forfeit',
      repetition: 'by repetition',
      impasse: 'by impasse',
      'move-limit': 'at the move limit',
    },
    none: (plies: number) => `${plural(plies, 'move')}, no result recorded`,
    sentence: (outcome: string, how: string, plies: number) =>
      `${outcome}${how ? ` ${how}` : ''} after ${plural(plies, 'move')}`,
    won: (side: string) => `${side} won`,
    interrupted: 'Interrupted',
    drawn: 'Drawn',
    ended: 'Ended',
  },

  // Reading a game
  record: {
    tooHeavy:
      'This record is so large that it could not be read in time. Send the game without its comments and variations.',
    readerBusy: 'Too many large records are waiting to be read. Try again in a minute.',
    quote: (shown: string) => `"${shown}"`,
    quoteOnLine: (shown: string, line: number) => `"${shown}" on line ${line}`,
    nonRecords: {
      empty: 'The record is empty.',
      'web-page': 'This is a web page, not a game record.',
      binary: 'This is a picture, an archive or another file that is not text.',
      'not-a-record': 'No shogi game was found in this text.',
    },
    notARecord: (reason: string) =>
      `${reason} Send a KIF, KI2, CSA or JKF record, or moves such as "7g7f 3c3d", "P-7f P-3d" or "▲７六歩 △３四歩".`,
    tooLarge: (megabytes: number) =>
      `The record is larger than ${megabytes} MB. Send one game, without its comments and variations.`,
    tooLong: (limit: string) => `The game is longer than the limit of ${limit} moves.`,
    tooManyParts: (limit: string) =>
      `The text has more than ${limit} lines or items besides its comments. Send the game alone.`,
    unreadable: (quoted: string, ply: number | undefined) =>
      `Cannot read ${quoted}${ply ? `, where move ${ply} should be` : ''}. Correct or remove it, and send the record again.`,
    illegalMove: (ply: number, quoted: string, why: string, isLast: boolean) =>
      `Move ${ply}, ${quoted}, is illegal. ${why} Check it and the moves before it.${isLast ? ' If it lost the game, write "illegal move" after it.' : ''}`,
    ambiguousMove: (ply: number, quoted: string, choices: readonly string[]) =>
      `Move ${ply}, ${quoted}, could be ${choices.join(' or ')}. Write which one was played.`,
    missingMoves: (quoted: string, plies: number) =>
      `The number in ${quoted} does not fit the ${plies} move(s) before it. Moves are missing or repeated: copy the whole record again.`,
    moveAfterEnd: (quoted: string) =>
      `The game has already ended before ${quoted}. Send one game, with its ending last.`,
    severalGames: (quoted: string) =>
      `There is more than one game here: another starts at ${quoted}. Send one game at a time.`,
    lostLineBreaks:
      "The record has lost its line breaks, so its moves cannot be told from the engines' lines in its comments. Send it as a file.",
    badPosition: (why: string) =>
      `The starting position cannot be used: ${why}. Correct it, and send the record again.`,
    unknownHandicap: (quoted: string) =>
      `${quoted} is not a known handicap of standard shogi. Save the record with a diagram of its starting position.`,
    otherVariant: (name: string, japanese: string) =>
      `This is a game of ${name} (${japanese}). Only standard shogi, with or without a handicap, can be read.`,
    badJkf: (detail: string) =>
      `This JSON is not a whole JKF record (${detail}). Export the game again, as JKF, KIF or CSA.`,
    badSfen: 'its SFEN is malformed',
    rankCount: (rows: number) => `the board has ${rows} ranks, not 9`,
    tooManyPieces: (piece: string) => `it has too many ${piece}s`,
    kingEnPrise: 'the side to move could take the king',
  },
  /** These name a site but never quote a link, which may hold a secret. */
  links: {
    withAdvice: (reason: string) => `${reason} Paste the record or send it as a file (KIF, KI2 or CSA) instead.`,
    invalid: 'That is not a web link: a link begins with https:// or http://.',
    tooLong: (limit: string) => `That link is longer than ${limit} characters.`,
    damaged: 'The game in that link is damaged. The link may have been cut short.',
    notAGame: (site: string) => `That page of ${site} is not a game. Open one game and send its link.`,
    noMoves: 'That link holds no moves, at most a position.',
    inProgress:
      'That game is still in progress, and analysing it could help a player. Send it again once it has ended.',
    privateAddress: 'That link leads to a private or local address, which is never opened.',
    unreachable: (host: string) => `The connection to ${host} failed.`,
    tooSlow: (host: string) => `${host} took too long to answer.`,
    badRedirect: 'That link redirects too often, or to something that is not a web page.',
    busy: 'Too many downloads are waiting just now.',
    paused: (host: string, seconds: number) =>
      `${host} has asked for a pause. Try again in ${seconds} seconds, or paste the record or send it as a file.`,
    notFound: (host: string) =>
      `${host} has no game at that link. It may be mistyped, or the game may have been removed.`,
    forbidden: (host: string, status: number) =>
      `${host} refused access (HTTP ${status}). The game may be private or need a login.`,
    siteError: (host: string, status: number) => `${host} answered with an error (HTTP ${status}).`,
    empty: (host: string) => `${host} sent an empty file.`,
    webPage: (host: string) => `${host} sent a web page (HTML), not a game record.`,
    unreadable: (host: string) => `The answer from ${host} could not be read.`,
    attachmentExpired: 'That attachment has been deleted, or its link has expired. Attach the file again.',
    badRecord: (host: string, error: string) => `The record from ${host} could not be read. ${error}`,
  },
  sites: {
    dojo81:
      '81Dojo shows its games only after a login and does not allow outside tools, but it lets you download the KIF.',
    club24: 'Shogi Club 24 announced its closure for the end of 2025, so only games that were saved can be read.',
    professionalRelay:
      'Games on live.shogi.or.jp are not downloaded: each tournament restricts the use of its moves and diagrams. Check that its guidelines allow your use.',
    shogidb2: 'shogidb2 gives its records only to a browser, where you can export the game.',
    lishogiChapters: 'That study has several chapters. Send the link of one chapter, from the study’s Share tab.',
    warsThroughExtend: (error: string) => `Shogi Wars games come through SHOGI-EXTEND, an unofficial service. ${error}`,
  },

  // Reports
  report: {
    graphPoint: (rate: number, ply: number) => `${rate}% after move ${ply}`,
    graphAltText: (black: string, rates: readonly string[]) => `Graph of ${black}'s win rate: ${rates.join(', ')}.`,
    flawless: 'The engine found no mistakes.',
    unsaved: 'This report could not be saved, so it has no buttons.',
    gone: 'That report is no longer stored. Send the game to /rate again for a new one.',
    kifNote:
      "The game with a comment and the engine's line at each mistake, for ShogiHome, Kifu for Windows and the like.",
    ahead: (name: string) => `${name} ahead`,
    won: 'Won',
    analysedByBuiltIn: 'Analysed by Kiryoku',
    analysedWith: (engine: string) => `Analysed by Kiryoku with ${engine}`,
    figures: {
      meanLoss: 'Mean loss',
      winRateLoss: 'Mean win-rate loss',
      matchRate: 'Engine match',
    },
    countedMoves: (positions: number) => plural(positions, 'counted move'),
    counts: (blunder: number, mistake: number, inaccuracy: number) =>
      `${plural(blunder, 'blunder')}, ${plural(mistake, 'mistake')}, ${plural(inaccuracy, 'inaccuracy', 'inaccuracies')}`,
    figure: (name: string, value: string, note: string | undefined) => `${name}: ${value}${note ? ` (${note})` : ''}`,
  },
  mistake: {
    missedMate: (plies: number) => `Misses mate in ${plies}. `,
    allowsMate: (plies: number) => `Allows mate in ${plies}. `,
    losesPiece: (piece: string) => `Loses the ${piece}. `,
    missedCapture: (piece: string) => `Misses winning the ${piece}. `,
    fall: (name: string, fall: string) => `${name}'s win rate: ${fall}`,
    title: (ply: number, played: string, label: string) =>
      `Move ${ply}: ${played}, ${/^[AEIOU]/.test(label) ? 'an' : 'a'} ${label.toLowerCase()}`,
    better: (line: string) => `Better: ${line}`,
    refutation: (played: string, answer: string) => `After ${played}: ${answer}`,
  },
  estimate: {
    none: (why: string) => `No estimated rank: ${why}`,
    scales: {
      wars: 'Shogi Wars rank',
      quest: 'Shogi Quest rating',
    },
    rangeNote: 'Ranges are 80% sure, and narrow with more games',
    /** `brief` fits a table's cell. `whole` says what would give an estimate. */
    unrated: {
      short: {
        brief: 'too few moves',
        whole: (minMoves: number) => `a player needs ${minMoves} moves of their own in a game`,
      },
      engine: {
        brief: 'a program',
        whole: 'ranks are for people, and a program played this side',
      },
      assisted: {
        brief: 'had help',
        whole: 'only games with no hint or take-back are rated',
      },
      uneven: {
        brief: 'not an even game',
        whole: 'only games from the even position are rated',
      },
      uncalibrated: {
        brief: 'uncalibrated',
        whole: 'this engine is uncalibrated, which its operator can mend with kiryoku calibrate',
      },
    },
    kyu: (kyu: number) => `${kyu} kyu`,
    dan: (dan: number) => `${dan} dan`,
    beyondTheData: 'The model has seen few players of this level, so take it as a rough guide',
    line: (name: string, value: string, range: string) => `${name}: about ${value} (80%: ${range})`,
  },
  floodgate: {
    tableFull: (maxRows: number) =>
      `The table is full, at ${maxRows} pairs of engine and judge. Give fewer folders at a time.`,
    title: "The engines' own evaluations",
    altText: "Graph of each engine's own evaluation through the game, and a table of the rates given in the text.",
    columns: ['Games', 'Rating', 'Moves', 'Bad', 'Good', 'W.moves', 'W.bad', 'W.good'],
    engine: 'Engine',
    band: 'Band',
    noName: '(no name)',
    key: 'Bad and Good are shares of the counted moves. W. is weighted by size, in pawns a move.',
    noFits: (minPoints: number) =>
      `No line is fitted: a judge needs ${minPoints} rows with ratings, whose ratings and rates differ.`,
    fit: (line: string, rate: string, fit: string, points: number) =>
      `  Rating = ${line} ${rate.toLowerCase()} (${fit}, ${points} points)`,
    judgeHeading: (judge: string) => `Judged by ${judge}`,
    totals: (judged: number, withoutEvaluations: number, unreadable: number, ignored: number) =>
      `${plural(judged, 'record')} with evaluations, ${withoutEvaluations} without, ${unreadable} unreadable; ${plural(ignored, 'other file')} ignored.`,
    progress: (seen: number) => `${seen} records so far`,
    noEvaluations:
      "No record has an engine's own evaluations. Give Floodgate's .csa files, or games saved with the players' search comments. `kiryoku rate` analyses other games.",
    noRatings: 'No record gives a rating, so there are no bands. Leave out --bands.',
    graphTitle: "Each engine's own evaluation, in pawns",
    rates: {
      plain: {
        bad: 'Bad-move rate',
        good: 'Good-move rate',
      },
      weighted: {
        bad: 'Weighted bad rate',
        good: 'Weighted good rate',
      },
    },
    weightedUnit: 'pawns a move',
    method: (firstPly: number) => `Judged from move ${firstPly} by the opponent's own evaluations`,
    groupsOnly: "The paper's ratings hold only for groups of many games",
    overMoves: (moves: number) => `over ${plural(moves, 'move')}`,
    ofMoves: (total: number, moves: number) => `${total} of ${plural(moves, 'move')}`,
    ratingBy: {
      bad: 'Rating by bad moves',
      good: 'Rating by good moves',
    },
    offScale: 'off the scale',
    figure: (name: string, value: string, note: string) => `  ${name}: ${value} (${note})`,
    formula: (judge: string | null) => `the paper's formula for ${judge}`,
    judgedBy: (own: string | undefined, other: string | undefined) => `${own}, judged by ${other}`,
    opponentSilent: 'its opponent wrote no evaluations',
    noLines: 'no move had a usable line',
    twoJudges: 'The sides have different judges, so their rates do not compare',
    notJudged: (name: string, why: string) => `${name} is not judged: ${why}`,
  },
  board: {
    arrows: {
      played: 'Played',
      better: 'Better',
    },
    toMove: 'to move',
    heldPieces: (count: number, name: string) => `${count} ${name}s`,
    army: (side: string, onBoard: readonly string[], inHand: readonly string[]) =>
      `${side}: ${onBoard.join(', ') || 'nothing'}. In hand: ${inHand.join(', ') || 'nothing'}.`,
    altText: (mover: string) => `Shogi board, ${mover} to move.`,
  },
  counted: {
    noSide: 'Your game? Give /rate your `side`, or your site names to /settings me, and it counts for your /profile.',
    notCounted: (reason: string) => `Not counted: ${reason}.`,
    added: 'Added to your /profile.',
    again: 'This game is already in your /profile.',
    corrected: 'Your /profile now has this side of the game.',
    engine: 'a program played that side',
    assisted: 'there was a hint or a take-back',
    short: (minMoves: number) => `a game needs ${minMoves} moves of your own`,
    theirs: 'your site name is on the other side',
    copy: 'A match against me counts when it ends, and not when it is posted.',
    crowdedOut: (maxGames: number) => `a profile holds your latest ${maxGames} games`,
    entered: "It counts for this week's /leaderboard.",
    old: 'It is from before this week, so not on the leaderboard.',
    claimed: 'On the leaderboard, it already counts for another member.',
    full: 'The leaderboard has no room for more games this week.',
    matchesOnly: "This server's leaderboard counts only matches against me.",
  },
  queue: {
    aboutSeconds: (seconds: number) => `about ${seconds} seconds`,
    aboutMinutes: (minutes: number) => `about ${minutes} minutes`,
    full: (count: number, wait: string) => `The queue is full, with ${count} games in it. Please try again in ${wait}.`,
    tooMany: (count: number, wait: string) =>
      `You already have ${count} games in the queue. Please send this one again in ${wait}.`,
    tooSlow: 'This report was still not ready after an hour, so I gave up. Please try again when the bot is less busy.',
    stopping: 'The bot is being stopped or restarted. Please send the game again when it is back.',
    place: (place: number, wait: string) => `Number ${place} in the queue, ${wait} to wait…`,
    reading: 'Reading the game…',
    analysing: (bar: string) => `Analysing… ${bar}`,
  },

  // Matches
  match: {
    notYours: "That is another member's match. Start your own with /play.",
    expired: (expiryDays: number) => `This match has expired after ${expiryDays} days without a move.`,
    howToMove: (hearsChat: boolean) =>
      `Move with the menus, with /move, or ${hearsChat ? 'by typing here' : 'by mentioning me with your move'}.`,
    runsOut: (clock: string | null, deadline: string) => `${clock} · runs out ${deadline}`,
    underWay: (where: string) =>
      `You already have a match under way${where && ` in${where}`}. Finish it or resign before you start another.`,
    threadName: 'Shogi',
    linkToThread: (member: string, thread: string) => `${member}, your match is in ${thread}.`,
    reportDelayed: 'The report is held up. I will try again shortly.',
    you: 'You',
    goesOn: 'The match goes on.',
    unreadableMove: (quoted: string) =>
      `I can't read "${quoted}" as a move. Write it like P-7f, 7g7f, 7776 or ７六歩, and a drop like P*5e.`,
    illegalMove: (quoted: string, explanation: string) =>
      `${quoted} is not legal. ${explanation} It is still your move.`,
    stillThinking: 'It is my turn, and I am still thinking. Please wait for my move.',
    nothingToTakeBack: 'You have not moved yet, so there is nothing to take back.',
    cannotDeclare:
      'You cannot declare yet. You need your king and ten other pieces in the far three ranks, no check, and 28 points there and in hand (27 as White). A rook or bishop is 5 points, and any other piece 1.',
    cannotExplain: 'Only the classic can explain how it sees a position. Choose it as the opponent of your next match.',
    none: 'You have no match under way. Start one with /play.',
    outOfDate:
      'The match has moved on since then, so nothing was changed. Use the latest board, or ask for it with /move board.',
    alreadyPlaying: 'You already have a match under way. Finish it first, or see it again with /move board.',
    reportsOwed: 'I am still analysing your last game. Please try again when its report has come.',
    tooMany: 'I am playing as many matches as I can. Please try again later.',
    resignQuestion: 'Resign this match?',
    whichMove: 'Which move do you mean?',
    assisted: 'With a hint or a take-back, this game is not rated.',
    yourSide: (yours: string) => `You are ${yours}`,
    opponent: (name: string) => `Opponent: ${name}`,
    book: 'Opening book',
    lastMove: (ply: number, who: string, move: string) => `Move ${ply}, ${who}: ${move}`,
    check: 'Check! Your move.',
    yourMove: 'Your move.',
    mayDeclare: 'Your move. You may declare a win.',
    clockNotStarted: 'Your clock starts after your first move.',
    byoyomi: (byoyomi: number) => `${byoyomi} seconds for this move`,
    timeLeft: (time: string) => `Time left ${time}`,
    timeLeftThenByoyomi: (time: string, byoyomi: number) => `Time left ${time}, then ${byoyomi} s a move`,
    declare: 'declare',
    hint: (move: string) => `Hint: ${move}`,
    youWin: (result: string) => `You win! ${result}`,
  },
  /** What a member can type in a match in place of a move. */
  words: {
    resign: 'resign',
    hint: 'hint',
    council: 'council',
    explain: 'explain',
    'take-back': 'undo',
    declare: 'declare',
    board: 'board',
  },
  menus: {
    piece: (face: string, name: string, place: string | null) => `${face} ${name} ${place ? `on ${place}` : 'in hand'}`,
    choosePiece: 'Choose a piece',
    takes: (name: string) => `Takes the ${name}`,
    whereTo: (label: string) => `${label}: where to?`,
    promote: 'Promote: ',
    doNotPromote: "Don't promote: ",
  },
  opponents: {
    close: 'Close game',
    'level-1': 'Level 1 (first day)',
    'level-2': 'Level 2',
    'level-3': 'Level 3',
    'level-4': 'Level 4',
    'level-5': 'Level 5',
    'level-6': 'Level 6',
    'level-7': 'Level 7',
    full: 'Full strength',
    council: 'The council',
    classic: 'The classic',
  },
  clocks: {
    none: 'No clock',
    '3m': '3 minutes',
    '10m': '10 minutes',
    '20m': '20 minutes',
    '30m': '30 minutes',
    '10m+30s': '10 minutes, then 30 seconds a move',
    '30m+60s': '30 minutes, then 60 seconds a move',
    '30s': '30 seconds a move',
  },
  council: {
    tooManyGuests: (guests: number, seats: number) =>
      `KIRYOKU_COUNCIL_ENGINES names ${guests} engines, but KIRYOKU_COUNCIL has room for only ${seats}.`,
    others: 'others',
    votes: (move: string, votes: number) => `${move} ×${votes}`,
    members: (total: number) => plural(total, 'member'),
    groups: (total: number) => plural(total, 'group'),
    rules: {
      majority: 'Vote',
      optimistic: 'Best score',
    },
    vote: (how: string, who: string, tally: readonly string[], absent: number) =>
      `${how} of ${who}: ${tally.join(', ')}${absent ? ` (${absent} absent)` : ''}`,
  },
  classic: {
    factors: {
      material: 'Material and pieces in hand',
      king: 'King safety',
      mobility: 'Mobility',
      cover: 'Pieces attacked and defended',
    },
    level: 'I see a level position.',
    ahead: (isMemberAhead: boolean, decisive: string) =>
      `I think ${isMemberAhead ? 'you are' : 'I am'} ahead, mostly on ${decisive.toLowerCase()}.`,
    total: (total: string) => `In all ${total} for you, before any reading ahead. A pawn in hand is 100.`,
  },
  test: {
    gameHeading: (testGame: number | null, testLength: number) => `Rating test, game ${testGame} of ${testLength}`,
    threadName: 'Rating test',
    notCounted:
      'That game does not count, and is played again. A game must be played to an end, with no hint or take-back.',
    playGame: (number: number) => `Play game ${number}`,
    takeAgain: 'Take the test again',
    introduction:
      'Four games against an opponent that keeps the game close. You can stop between games, and /test goes on from there. For more time, give it a `clock`.',
    movedOn: 'Your test has moved on since that message. Use /test to go on with it.',
    description: 'Estimate your strength from four games',
    clockHelp: 'Your time from the next game on (at first, 10 minutes)',
    toPlay: 'to play',
    gameLine: (number: number, name: string, book: boolean, state: string) =>
      `Game ${number}, ${name}, ${book ? 'with' : 'no'} book: ${state}`,
    result: 'Rating test: your result',
    progress: (played: number, testLength: number) => `Rating test: ${played} of ${testLength} games played`,
    countedSoFar: (positions: number) =>
      `${plural(positions, 'counted move')} so far. Moves count from move 40, while the game is close.`,
  },

  // The club
  profile: {
    noGames:
      'No games count for you yet. Finish a match with /play or /test, or send a game to /rate with your `side`. Once /settings me has your site names, I find your side myself.',
    notShown: 'That member has no profile here, or keeps it private.',
    retry: 'Retry my worst positions',
    myGames: 'My games',
    removeGame: 'Remove a game',
    newer: 'Newer',
    older: 'Older',
    description: 'Your estimated strength, its history, and what to work on',
    options: {
      member: 'member',
      memberHelp: 'Whose profile (default: yours)',
    },
    title: 'Profile',
    removed: 'That game is no longer in your profile.',
    shadedRange: 'Shaded: 80% range',
    lossHeading: 'Where the losses come from',
    historyHeading: 'The estimate after each game',
    recentNote: 'Recent games count more',
    /** Without this, a kyu player sees a falling line and takes it for a slump. */
    settlingNote: 'The line settles over the first ten games: that is no trend',
    lossNote: 'Grey figures are points of win rate lost in a game',
    origins: {
      match: 'against the bot',
      posted: 'posted',
    },
    losses: {
      opening: 'Opening',
      middle: 'Middle game',
      endgame: 'Endgame',
      'missed-mate': 'Missed mates',
    },
    games: (games: number, matches: number, posted: number, hasUnrated: boolean, rated: number) =>
      `${plural(games, 'game')}: ${matches} against the bot, ${posted} posted${hasUnrated ? `; ${rated} rated` : ''}`,
    times: (missedMates: number) => ` (${missedMates})`,
    lossLine: (name: string, percent: string, points: string) => `${name}: ${percent}, ${points} points a game`,
    historyPoint: (game: number, value: string, range: string) => `After game ${game}: ${value} (${range}). `,
    altText: (points: readonly string[]) => `Profile chart. ${points.join('')}`,
    won: 'won',
    lost: 'lost',
    ownMoves: (moves: number) => `${moves} own moves`,
  },
  retry: {
    yourTry: 'Your try',
    next: 'Next position',
    typeMove: 'Type a move',
    showAnswer: 'Show the answer',
    progress: (solved: number, total: number) => `Solved ${solved} of ${total}`,
    moveLabel: 'A move, such as P-7f or 7776',
    gone: 'Your profile has no such position to try. See /profile for the ones that it has.',
    tooSlow: 'The engine is too busy to judge that move. Please try again in a while.',
    findMate: (plies: number) => `There is a mate in ${plies}. Find its first move.`,
    findBetter: 'Find a better one.',
    task: (ply: number, points: number, task: string) =>
      `Your move ${ply} lost ${points} points of win rate here. ${task}`,
    bestLine: (line: string) => `Best: ${line}`,
    inTheGame: (played: string, why: string) => `In the game: ${played}. ${why}`,
    best: (move: string) => `Correct! ${move} is the best move.`,
    good: (move: string) => `Well done! ${move} is about as good as the best move.`,
    repeated: (move: string) => `${move} is what you played in the game. Try another.`,
    poor: (move: string, loss: number, before: number, why: string) =>
      `Not yet: ${move} loses ${loss} points of win rate, where your move in the game lost ${before}. ${why}`,
  },
  leaderboard: {
    empty: 'No games count for this week. Play one with /play, or send yours to /rate with your `side`.',
    line: (place: number, who: string, score: string, origins: string) => `\`${place}\` ${who}: ${score} (${origins})`,
    seeBestGame: 'See the best game',
    altText: 'The top of each table, as in the text.',
    myPlace: 'My place',
    optedOut: 'You have opted out of leaderboards. /settings me brings you back.',
    weekGone: (weeksShown: number) => `I can show this week and the ${weeksShown} before it.`,
    yourPlaces: 'Your places',
    description: "The week's strongest, most improved and most active members",
    options: {
      weeksAgo: 'weeks-ago',
      weeksAgoHelp: '1 is last week (default: this week)',
      strike: 'strike',
      strikeHelp: "With Manage Server: choose which of this member's games to strike from that week",
    },
    week: (from: string | undefined, to: string | undefined, timeZone: string) => `${from} to ${to} (${timeZone})`,
    title: 'Weekly leaderboard',
    headings: {
      strongest: 'Strongest play',
      improved: 'Most improved',
      active: 'Most active',
      bestGame: 'Best game',
    },
    needs: {
      strongest: (minGames: number) => `Needs ${minGames} rated games in the week`,
      improved: (minGames: number) => `Needs ${minGames} games, better than ${minGames} in earlier weeks`,
      active: 'Needs one game',
      bestGame: (bestGameMoves: number) => `Needs a rated game with ${bestGameMoves} moves of your own`,
    },
    atLeast: '+',
    ranks: ' ranks',
    games: (games: number) => plural(games, 'game'),
    againstBot: (matches: number) => `${matches} v bot`,
    posted: (posted: number) => `${posted} posted`,
    cautious: 'Ranks are on the Shogi Wars scale, at the low end of their range',
    matchesOnly: 'Only matches against the bot count here',
    noPlace: (heading: string, needs: string) => `${heading}: no place. ${needs}.`,
    place: (heading: string, place: number, total: number, score: string) =>
      `${heading}: No. ${place} of ${total} (${score})`,
  },
  strike: {
    summary: (who: string, entries: number, struck: number) =>
      `Entries of ${who} in that week: ${entries}. Struck: ${struck}.`,
    restore: (entered: string) => `Put back: ${entered}`,
    strike: (entered: string) => `Strike: ${entered}`,
    chooseGame: 'Choose a game',
    strikeAll: 'Strike all',
    restoreAll: 'Put all back',
  },
  forget: {
    question: `**Delete all that Kiryoku keeps about you?**
That is your settings, your profile, your reports, your rating test, any match under way, and your leaderboard entries in every server. It cannot be undone, so you can take a copy first.
Messages that are already in channels stay there. To leave only the leaderboards, use /settings me.`,
    copy: 'This is what is stored about you.',
    deleted: 'Everything about you has been deleted. If you use me again, you start afresh.',
    kept: 'Nothing was deleted.',
    description: 'Get a copy of your data, or delete all of it',
    sendCopy: 'Send me a copy',
    deleteAll: 'Delete everything',
    cancel: 'Cancel',
  },

  // Discord commands
  help: {
    page: (
      megabytes: number,
      plies: string,
    ) => `**Kiryoku** shows where a shogi game was lost, and how well each side played.
### Play
- \`/play\` starts a match against an opponent that keeps the game close. You can also choose a level, a handicap or a clock. New to shogi? Try Level 1.
- Move with the menus under the board, or with \`/move\`: \`P-7f\`, \`7g7f\`, \`7776\` or \`７六歩\`. It also takes \`hint\`, \`undo\`, \`resign\` and \`board\`.
- \`/test\` estimates your strength from four games. A hint or a take-back keeps a game out of ratings.
### Send a game
- \`/rate\` takes a link, a file or moves. With none of them, it opens a box to paste into.
- Add \`side\` to see the boards from your side, and to count the game as yours.
- Long-press or right-click a message with a game in it, then **Apps → Rate this game**.
- Mention me with the game, or send it in a direct message to keep the report to yourself.

I open links to lishogi, Shogi Wars, Shogi Quest and others, and read KIF, KI2, CSA, JKF, USI and typed moves such as \`P-7f P-3d\` or \`▲７六歩△３四歩\`. A game can be up to ${megabytes} MB and ${plies} moves.
### Read the report
- An **inaccuracy**, a **mistake** and a **blunder** lose 5, 10 and 20 points of win rate.
- **Engine match** is how often a side played the engine's first choice.
- **Mean loss** is how far a move changed the evaluation on average: −100 gives away a pawn a move. It counts only moves after the opening, in close positions, so one game says little.
- The buttons show you, and only you, the other mistakes, the flipped board, lettered pieces and the annotated KIF.
### Your record
- \`/profile\` pools your games into a rank, shows where you lose, and lets you retry your worst positions.
- \`/leaderboard\` ranks the server's week. Admins have it posted with \`/settings server\`.
- \`/settings me\` holds your site names, language, notation, pieces and privacy.
- I keep your games and settings. \`/forget\` gives you a copy, or deletes them.`,
    description: 'How to play, send a game and read its report',
  },
  rate: {
    noMoves: 'That is a position with no moves, so there is nothing to rate. Send the record of a whole game.',
    noGame:
      "There is no game in that message, and I can't read pictures. Send a link, a record file (KIF, KI2, CSA…) or the moves.",
    oneAtATime: 'Please send one game at a time: one link, one file or one list of moves.',
    replyUnreadable:
      "I can't read the message that you replied to. Long-press or right-click it, and choose Apps → Rate this game.",
    sides: {
      black: 'Black (sente)',
      white: 'White (gote)',
    },
    pasteHint: 'KIF, KI2, CSA, USI, typed moves or a link. Over 4,000 characters, send a file with /rate.',
    pasteTitle: 'Rate a game',
    pasteLabel: 'Paste the game',
    failed: "That didn't work. To rate a game, give /rate a link, a record file (KIF, KI2, CSA…) or the moves.",
    description: 'See where a game was lost and how well each side played',
    options: {
      url: 'url',
      urlHelp: 'A link to the game: lishogi, Shogi Wars, Shogi Quest and others',
      file: 'file',
      fileHelp: 'A record: KIF, KI2, CSA, JKF or USI',
      moves: 'moves',
      movesHelp: 'The moves, such as P-7f P-3d or ▲７六歩△３四歩',
      side: 'side',
      sideHelp: 'Which player was you, so that the game counts for you',
    },
    messageCommand: 'Rate this game',
    pasteCut:
      'The box holds 4,000 characters, and that filled it, so the end of the game was probably cut off. Send it as a file with /rate, or paste it in a direct message to me.',
  },
  play: {
    description: 'Play a game of shogi against the bot',
    options: {
      side: 'side',
      sideHelp: 'Your side (default: Black)',
      opponent: 'opponent',
      opponentHelp: 'Who you play (default: one that keeps the game close)',
      handicap: 'handicap',
      handicapHelp: 'The pieces that White plays without (default: none)',
      clock: 'clock',
      clockHelp: 'Your time (default: no clock)',
      book: 'book',
      bookHelp: 'Whether the bot follows professional openings (default: no)',
    },
    sides: {
      black: 'Black (sente, moves first)',
      white: 'White (gote)',
      random: 'Random',
    },
    unknownChoice: (option: string, asked: string, keys: readonly string[]) =>
      `There is no ${option} "${asked}". Choose one of: ${keys.join(', ')}.`,
  },
  move: {
    description: 'Make a move in your match',
    options: {
      move: 'move',
      moveHelp: 'Such as P-7f, 7g7f or 7776; or hint, undo, resign, board',
    },
  },
  settings: {
    options: {
      language: 'language',
      names: 'names',
      namesHelp: (noNames: string) => `Your names on shogi sites, with commas between them; ${noNames} for none`,
      languageHelp: 'The language that I answer you in',
      notation: 'notation',
      notationHelp: 'How moves are written',
      pieces: 'pieces',
      piecesHelp: 'How pieces are drawn',
      private: 'private',
      privateHelp: 'Whether only you can see your profile',
      leaderboard: 'leaderboard',
      leaderboardHelp: 'Whether you appear on leaderboards',
      channel: 'channel',
      channelHelp: 'Where the leaderboard is posted each week',
      day: 'day',
      dayHelp: 'The day on which a week ends and is posted',
      hour: 'hour',
      hourHelp: (lastHour: number) => `The hour, 0 to ${lastHour}`,
      timezone: 'timezone',
      timezoneHelp: 'Such as Europe/London or Asia/Tokyo',
      postLanguageHelp: 'The language of the weekly post',
      games: 'games',
      gamesHelp: 'Which games count',
      post: 'post',
      postHelp: 'Whether the leaderboard is posted each week',
    },
    sameAsDiscord: 'The same as Discord',
    notations: {
      auto: 'As usual in my language',
      japanese: 'Japanese (▲７六歩)',
      western: 'Western (P-7f)',
    },
    pieces: {
      kanji: 'Kanji',
      letters: 'Letters',
    },
    memberDescription: 'Show or change your site names, language, notation, pieces and privacy',
    tooManyNames: (maxNames: number, maxNamesLength: number) =>
      `Give at most ${maxNames} names, of ${maxNamesLength} characters in all.`,
    profilePrivate: 'only you can see it',
    profileShown: 'shown in the servers where you play',
    memberHeading: 'Your settings',
    rows: {
      siteNames: 'Site names',
      language: 'Language',
      notation: 'Notation',
      pieces: 'Pieces',
      profile: 'Profile',
      leaderboards: 'Leaderboards',
      weeklyPost: 'Weekly post',
      weekEnds: 'A week ends',
      thisWeekEnds: 'This week ends',
      games: 'Games',
    },
    siteNames: (names: string) => names || 'none',
    optedOut: 'opted out',
    takingPart: 'taking part',
    allGames: 'Matches against the bot, and posted games',
    matchesOnly: 'Only matches against the bot',
    problems: {
      'channel-gone': '⚠️ The channel of the weekly post was deleted. Choose another to start it again.',
      'not-permitted':
        '⚠️ I may not post in that channel. Give me View Channel, Send Messages, Embed Links and Attach Files there, and the post will follow.',
    },
    serverDescription: 'With Manage Server: show or change the weekly leaderboard',
    unknownTimeZone: (quoted: string) =>
      `I know no time zone "${quoted}". Choose one from the list, such as Europe/London or Asia/Tokyo.`,
    badHour: (lastHour: number) => `The hour must be 0 to ${lastHour}.`,
    serverHeading: "This server's leaderboard",
    weeklyPost: (channel: string | null) => channel ?? 'off until you choose a `channel`',
    weekEnds: (name: string, hour: number, zone: string) => `${name} at ${hour}:00 (${zone})`,
    description: "Your own settings, and the server's",
  },
  buttons: {
    letters: 'Letters',
    kanji: 'Kanji',
    resign: 'Resign',
    askCouncil: 'Ask the council',
    explain: 'Explain',
    hint: 'Hint',
    takeBack: 'Take back',
    declare: 'Declare a win',
    confirmResign: 'Yes, resign',
    keepPlaying: 'Keep playing',
    continueHere: 'Continue it here',
    rematch: 'Rematch',
    back: 'Back',
    flip: 'Flip',
    more: (others: number) => `${others} more`,
    kif: 'KIF',
    previous: 'Previous',
    next: 'Next',
  },
  permissions: {
    chooseAnotherChannel: 'choose another channel',
    names: {
      ViewChannel: 'View Channel',
      SendMessages: 'Send Messages',
      SendMessagesInThreads: 'Send Messages in Threads',
      EmbedLinks: 'Embed Links',
      AttachFiles: 'Attach Files',
    },
    useRate: 'use /rate',
    missing: (names: readonly string[], instead: string) =>
      `To post here I need these permissions: ${names.join(', ')}. Ask an admin for them, or ${instead}.`,
    playInDirectMessage: 'play in a direct message to me',
    notInServer: "That belongs to a server. Use it in one of your club's channels.",
    notAManager: 'Only members with the Manage Server permission can do that.',
  },
  bot: {
    apology: 'Something went wrong on my side. Please try again, and if it keeps happening, tell whoever runs the bot.',
    errorBlocked:
      "That didn't work, and this server's filter blocked the explanation. Try it in a direct message to me.",
    oneMoment: 'One moment…',
    failed: "That didn't work.",
    cutOff:
      'The bot was restarted before it could answer. Please send the game or command again. A match goes on from its latest board.',
    stopping:
      'The bot is being stopped or restarted. Please try again when it is back. Matches are kept, with their clocks stopped.',
    unknownCommand: "That belongs to another version of Kiryoku. See /help for this one's commands.",
    running: (name: string) => `Kiryoku is running as ${name}. Open this link to add it to your server:`,
    portUnavailable: (port: number, host: string, code: string | undefined) =>
      `Port ${port} of ${host} cannot be used (${code}). Check KIRYOKU_HEALTH_HOST, and give each process its own KIRYOKU_HEALTH_PORT.`,
    memberTooFast: (seconds: number) =>
      `You are sending requests too quickly. Please try again in ${seconds === 1 ? 'a second' : plural(seconds, 'second')}.`,
    serverTooFast: (seconds: number) =>
      `This server is sending too many requests just now. Please try again in ${seconds === 1 ? 'a second' : plural(seconds, 'second')}.`,
  },

  // For the operator
  connection: {
    noToken: `DISCORD_TOKEN is not set. Open your application at ${PORTAL}, choose Bot, then Reset Token, and put the token in .env as DISCORD_TOKEN=…`,
    wrongToken: `Discord refused the token. Open your application at ${PORTAL}, choose Bot, then Reset Token, and set DISCORD_TOKEN to the new one.`,
    missingIntent: `Discord refused an intent. Turn on Message Content Intent on your application's Bot page at ${PORTAL}, or set KIRYOKU_MESSAGE_CONTENT=false.`,
    disconnected: (code: number, meaning: string | undefined) =>
      `Discord closed the connection (${code} ${meaning}). Start the bot again, and update Kiryoku if this recurs.`,
    unreachable: (apiUrl: string, why: unknown) =>
      `The bot could not start at ${apiUrl} (${why}). Check this machine's network, DISCORD_API_URL and https://discordstatus.com, then try again.`,
  },
  /** The first few complete "It must be …" in `badSetting`. */
  environment: {
    councilShape: (maxSeats: number) =>
      `like "15 majority" or "11x9 optimistic then majority", with at most ${maxSeats} members`,
    councilEngines: (maxGuests: number) => `up to ${maxGuests} engine profiles, by name or path, with commas between`,
    token: 'the token from the Bot page of the Discord Developer Portal, with no spaces',
    address: 'an address that starts with https:// or http://',
    redisUrl:
      'like redis://:password@host:6379/0, or rediss://… for TLS, with any symbols in the password percent-encoded',
    ipAddress: 'an IP address, such as 127.0.0.1 or 0.0.0.0',
    boolean: 'true or false',
    count: (max: number) => `a whole number from 1 to ${max}`,
    oneOf: (values: readonly string[]) => `one of ${values.join(', ')}`,
    unreadable: (path: string, code: string | undefined) =>
      `The settings in ${path} cannot be read (${code}). Check the file's permissions.`,
    badSetting: (name: string, expected: string) =>
      `The setting ${name} must be ${expected}. Mend it in the environment or in .env.`,
  },
  engines: {
    cannotStart: (name: string, message: string, install: string | undefined) =>
      `The engine ${name} cannot be started: it ${message}. ${install ? `To install it: ${install}` : 'Check the command in its profile.'}`,
    keepsFailing: (name: string, message: string) =>
      `The engine ${name} failed on a position again and again: it ${message}. Try later, or tell whoever runs Kiryoku.`,
    unknownOption: (name: string, option: string, known: readonly string[]) =>
      `The engine ${name} has no option "${option}". Its options are: ${known.join(', ')}.`,
    unsupported: (name: string, command: string) =>
      `The engine ${name} does not support "${command}". Use another engine for this.`,
    busy: 'The engines have too much work waiting. Try again in a few minutes.',
    closed: 'Kiryoku is shutting down. Try again once it is back.',
    badProfile: (path: string, problem: string) =>
      `The engine profile ${path} cannot be used: ${problem}. docs/hosting-engines.md describes the format.`,
    unknownProfile: (nameOrPath: string, names: readonly string[]) =>
      `There is no engine profile "${nameOrPath}". Give the path of a profile, or one of: ${names.join(', ')}.`,
  },
  workers: {
    ready: (lent: string, address: string) => `The worker is ready: it lends ${lent} to ${address}.`,
    noneAlike:
      'No worker with the right engine is running. Try again later, or ask whoever runs Kiryoku to give its workers the same version, engine profile and models.',
    none: 'No worker is running, so no engine is available. Try again later, or ask whoever runs Kiryoku to start `kiryoku worker`.',
    tooSlow: 'The workers did not answer in time. Try again later, or tell whoever runs Kiryoku.',
    noRedisUrl:
      "A worker takes its jobs from Redis. Set REDIS_URL to the same address as the bot's, in the environment or in .env.",
  },
  redis: {
    login: (reason: string) =>
      `Redis does not let Kiryoku in (${reason}). Whoever runs it should check the user and password in REDIS_URL.`,
    unavailable: (reason: string) =>
      `Kiryoku cannot use its Redis database just now (${reason || 'no answer'}). Try again in a few minutes, or ask whoever runs it to check Redis and REDIS_URL.`,
  },
  store: {
    unavailable: (path: string, why: unknown) =>
      `The store at ${path} cannot be used (${why}). Set KIRYOKU_DATA_DIR to a folder that the bot can write to.`,
    newerData:
      'This was saved by a newer version of Kiryoku, and has been left as it is. Ask whoever runs the bot to update it.',
    unwritable: (message: string) =>
      `Kiryoku cannot save anything just now (${message}). Try again in a few minutes, or ask whoever runs it to check its disk.`,
    inUse: (address: string) =>
      `Another Kiryoku bot is using the store at ${address}, and two would overwrite each other's data. Stop that one first, or give this one its own KIRYOKU_DATA_DIR or REDIS_URL.`,
  },
  backup: {
    saved: (count: number, address: string, file: string) =>
      `Saved ${plural(count, 'value')} from ${address} to ${file}.`,
    restored: (count: number, file: string, address: string) =>
      `Restored ${plural(count, 'value')} from ${file} to ${address}.`,
    unusableFile: (file: string, code: string | undefined) =>
      `The file ${file} cannot be used (${code}). Check its path, its permissions and the free space.`,
    noStore: (address: string) =>
      `There is no store at ${address}. Run this with the bot's KIRYOKU_DATA_DIR or REDIS_URL.`,
    fileExists: (file: string) =>
      `${file} exists and is not a backup, so it has been left as it is. Give another name.`,
    notAFile: (file: string) =>
      `${file} is not an ordinary file. A backup is read twice, so save it to a file and give that.`,
    storeInUse: (address: string) =>
      `The store at ${address} holds data, and has been left as it is. To delete that data and restore, stop the bot and add --replace.`,
    notABackup:
      'This is not a file that `kiryoku backup` made. If it has been compressed, unpack it; if saved again, it must be UTF-8.',
    newer: (format: number, latest: number) =>
      `This backup has format ${format}, from a newer Kiryoku; this one reads up to format ${latest}. Update Kiryoku first.`,
    damaged: (line: number) =>
      `This backup has been cut short or changed, at or before line ${line}. Copy it again, or use another.`,
  },
  doctor: {
    redisReplica: 'This Redis is a replica. Point REDIS_URL at its primary.',
    redisEvicts: "When it is full, this Redis will throw away members' data. Set its maxmemory-policy to noeviction.",
    redisCannotWrite: 'Redis cannot write to its disk. Check its log and the free space.',
    redisAnswers: (version: string | undefined) => `Version ${version} answers.`,
    redisWithoutLog: (version: string | undefined) =>
      `Version ${version} answers, but its appendonly is off, so a crash would lose recent data.`,
    workers: (alike: number, identity: string, engines: number, others: number) =>
      `${alike} with this engine (${identity}), running up to ${engines} in all; ${others} with another.`,
    noRedis: 'Not used, since REDIS_URL is not set.',
    valid: 'Valid.',
    noToken: 'Valid, but there is no DISCORD_TOKEN, which `kiryoku bot` needs.',
    engineWorks: (name: string, engines: number) =>
      `${name} starts and finds a move. This machine runs up to ${engines}.`,
    storeHasData: (address: string) => `${address} holds data.`,
    storeEmpty: (address: string) => `${address} holds nothing yet.`,
    parts: {
      settings: 'Settings',
      engines: 'Engines',
      store: 'Store',
      redis: 'Redis',
      workers: 'Workers',
    },
  },

  // The terminal
  terminal: {
    analysing: 'Analysing',
    noSuchFile: 'There is no such file. Give the path of a record, a link, or - to read standard input.',
    isFolder: 'This is a folder. Name the records in it, as in games/*.kif.',
    stdinUsed: 'Standard input has been read already. Give - only once.',
    stdinPrompt: 'Paste the game, then press Ctrl-D on a new line.',
    unreadableFile: (code: string | undefined) => `The file cannot be read (${code}). Check its permissions.`,
    flawless: 'The engine found no mistakes.',
    pooledHeading: (name: string, games: number) => `${name}, over ${plural(games, 'game')}`,
    hand: (name: string, hand: string) => `${name} has in hand: ${hand || 'nothing'}`,
    howToPlay: 'Type a move (P-7f, 7g7f, 7776 or ７六歩), or hint, council, undo, board, declare, resign or quit.',
    howToExplain: 'Type explain to hear what the classic makes of the position.',
    savedIn: 'Pictures and annotated KIF: ',
    noSuchPlayer: (player: string) =>
      `No game that was rated has a player named "${player}". Give the name as \`kiryoku read\` prints it, with no rank.`,
    start: 'Start: ',
    end: 'End: ',
    cannotOpen: (code: string | undefined) =>
      `It cannot be opened (${code}). Check its permissions, and where it leads if it is a link.`,
    sampleIntroduction: 'DISCORD_TOKEN is not set, so here is the report of a sample game.',
    nextSteps: [
      'To connect Discord:',
      '  1. Create an application at https://discord.com/developers/applications',
      '  2. On its Bot page, press Reset Token and copy the token.',
      '  3. In this folder, make a file named .env with the line DISCORD_TOKEN=your-token',
      '  4. Run this command again. It prints the link that invites the bot to your server.',
      '',
      'To rate a game of your own here: npx kiryoku rate FILE-OR-LINK',
    ],
    cannotSave: (out: string, code: string | undefined) =>
      `The pictures cannot be saved in ${out} (${code}). Choose another folder with --out.`,
  },
  calibrate: {
    tooFewPlayers: (minPlayers: number, players: number) =>
      `Calibrating takes even games of at least ${minPlayers} players whose names and ranks (5 kyu to 9 dan) are in the records, and these have ${players}. Several hundred give a good model.`,
    exists: (path: string) => `${path} exists already. Add --replace to replace it.`,
    unwritableFolder: (folder: string) =>
      `${folder} cannot be written to. Copy the profile to a folder of your own, and give its path with --engine.`,
    noSignal: 'The moves of these games say nothing about their ranks. Use more players, over a wider range of ranks.',
    done: (players: number, error: string, path: string) =>
      `Fitted on ${players} players. On players left out, one game's raw reading was off by about ${error} ranks. Saved: ${path}`,
    badLine:
      'It must be JSON like {"moves": "7g7f 3c3d", "black": {"player": "a", "rank": "2k"}, "white": {"player": "b"}}.',
  },
};

export type Catalogue = typeof en;
