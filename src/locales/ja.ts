// The Japanese catalogue.
import type { Catalogue } from './en.ts';

const PORTAL = 'https://discord.com/developers/applications';

export const ja: Catalogue = {
  // How the language is written
  language: {
    discordLocales: ['ja'],
    timeZone: 'Asia/Tokyo',
    locale: 'ja-JP',
    notation: 'japanese',
  },
  punctuation: {
    sentenceGap: '',
    colon: '：',
    dot: '／',
    range: '〜',
    comma: '、',
    list: '・',
  },

  // Shogi
  sides: {
    black: '先手',
    white: '後手',
  },
  handicapSides: {
    black: '下手',
    white: '上手',
  },
  pieces: {
    pawn: '歩',
    lance: '香',
    knight: '桂',
    silver: '銀',
    gold: '金',
    bishop: '角',
    rook: '飛車',
    king: '玉',
    promPawn: 'と金',
    promLance: '成香',
    promKnight: '成桂',
    promSilver: '成銀',
    horse: '馬',
    dragon: '龍',
  },
  labels: {
    inaccuracy: '疑問手',
    mistake: '悪手',
    blunder: '大悪手',
  },
  handicaps: {
    none: '平手',
    lance: '香落ち',
    bishop: '角落ち',
    rook: '飛車落ち',
    'rook-lance': '飛香落ち',
    '2-piece': '二枚落ち',
    '4-piece': '四枚落ち',
    '6-piece': '六枚落ち',
    '8-piece': '八枚落ち',
    '10-piece': '十枚落ち',
  },
  variants: {
    minishogi: '5五将棋',
    chushogi: '中将棋',
    dobutsu: 'どうぶつしょうぎ',
    kyoto: '京都将棋',
    annan: '安南将棋',
    checkshogi: '王手将棋',
    goroGoro: 'ゴロゴロ将棋',
    tsuitate: 'ついたて将棋',
    tori: '禽将棋',
    chess: 'チェス',
  },
  illegal: {
    'two-pawns': '同じ筋に歩があるため、二歩になります。',
    'king-in-check': '自玉に王手がかかった状態になります。',
    'pawn-drop-mate': '打ち歩詰めになります。',
    'dead-piece': '行き所のない駒になります。',
    'not-in-hand': 'その駒は持ち駒にありません。',
    unreachable: 'そのマスに動ける駒がありません。',
    'own-piece': 'そのマスには自分の駒があります。',
    occupied: '駒のあるマスには打てません。',
    'cannot-promote': 'その手では成れません。',
    'wrong-turn': '手番が違います。',
    'no-previous-move': '直前の手がないため、「同」のマスが分かりません。',
  },
  result: {
    endings: {
      resignation: '投了',
      mate: '詰み',
      time: '時間切れ',
      disconnection: '接続切れ',
      'illegal-move': '反則',
      'perpetual-check': '連続王手の千日手',
      declaration: '入玉宣言',
      try: 'トライ',
      forfeit: '不戦',
      repetition: '千日手',
      impasse: '持将棋',
      'move-limit': '手数上限',
    },
    none: (plies) => `${plies}手まで（勝敗の記録なし）`,
    sentence: (outcome, how, plies) => `${plies}手で${outcome}${how ? `（${how}）` : ''}`,
    won: (side) => `${side}の勝ち`,
    interrupted: '中断',
    drawn: '引き分け',
    ended: '終局',
  },

  // Reading a game
  record: {
    tooHeavy: '棋譜が大きすぎて、時間内に読み取れませんでした。コメントや変化を除いた棋譜を送ってください。',
    readerBusy: '大きな棋譜の読み込みが混み合っています。1分ほどしてからもう一度お試しください。',
    quote: (shown) => `「${shown}」`,
    quoteOnLine: (shown, line) => `${line}行目の「${shown}」`,
    nonRecords: {
      empty: '棋譜が空です。',
      'web-page': 'これは棋譜ではなくウェブページです。',
      binary: '画像や圧縮ファイルなど、テキスト以外のファイルは読めません。',
      'not-a-record': '将棋の棋譜が見つかりませんでした。',
    },
    notARecord: (reason) =>
      `${reason}KIF・KI2・CSA・JKF形式の棋譜か、「▲７六歩 △３四歩」「7g7f 3c3d」のような指し手を送ってください。`,
    tooLarge: (megabytes) =>
      `棋譜が上限の${megabytes} MBを超えています。コメントや変化を除いて、1局だけ送ってください。`,
    tooLong: (limit) => `手数が上限の${limit}手を超えています。`,
    tooManyParts: (limit) => `コメント以外の行や項目が上限の${limit}個を超えています。棋譜の部分だけを送ってください。`,
    unreadable: (quoted, ply) =>
      `${quoted}${ply ? `（${ply}手目の位置）` : ''}を読み取れません。修正するか削除して、もう一度送ってください。`,
    illegalMove: (ply, quoted, why, isLast) =>
      `${ply}手目（${quoted}）は指せません。${why}この手とそれまでの手順を確認してください。${isLast ? 'この手で反則負けになった場合は、後ろに「反則」と書いてください。' : ''}`,
    ambiguousMove: (ply, quoted, choices) =>
      `${ply}手目（${quoted}）は、${choices.join('・')}のどれか分かりません。指した手を書いてください。`,
    missingMoves: (quoted, plies) =>
      `${quoted}の手数が、それまでの${plies}手と合いません。指し手の抜けか重複があります。棋譜全体をコピーし直してください。`,
    moveAfterEnd: (quoted) => `終局の後に指し手（${quoted}）があります。終局までの1局だけを送ってください。`,
    severalGames: (quoted) => `複数の対局が含まれています（${quoted}から次の対局です）。1局ずつ送ってください。`,
    lostLineBreaks: '改行が失われているため、指し手とコメント内の読み筋を区別できません。ファイルで送ってください。',
    badPosition: (why) => `開始局面に誤りがあります。${why}。修正して、もう一度送ってください。`,
    unknownHandicap: (quoted) => `手合割${quoted}には対応していません。開始局面の盤面図を付けて保存してください。`,
    otherVariant: (name) => `これは${name}の棋譜です。対応しているのは本将棋（平手・駒落ち）だけです。`,
    badJkf: (detail) =>
      `JKF形式の棋譜として読めないJSONです（${detail}）。JKF・KIF・CSAのいずれかで保存し直してください。`,
    badSfen: 'SFENの書式が正しくありません',
    rankCount: (rows) => `盤面が9段ではなく${rows}段です`,
    tooManyPieces: (piece) => `${piece}が多すぎます`,
    kingEnPrise: '手番でない側の玉に王手がかかっています',
  },
  links: {
    withAdvice: (reason) => `${reason}代わりに棋譜を貼り付けるか、棋譜ファイル（KIF・KI2・CSA）を送ってください。`,
    invalid: 'リンクとして読み取れません。リンクは https:// か http:// で始まります。',
    tooLong: (limit) => `リンクが長すぎます（上限は${limit}文字です）。`,
    damaged: 'リンクに含まれる棋譜が壊れています。リンクが途中で切れているかもしれません。',
    notAGame: (site) => `${site} の対局ページではありません。対局を1局開いて、そのリンクを送ってください。`,
    noMoves: 'このリンクには指し手が含まれていません。局面だけでは解析できません。',
    inProgress: 'この対局はまだ終わっていません。助言になるおそれがあるため、終局後にもう一度送ってください。',
    privateAddress: 'プライベートアドレスやローカルアドレスへのリンクは開けません。',
    unreachable: (host) => `${host} との通信に失敗しました。`,
    tooSlow: (host) => `${host} から時間内に応答がありませんでした。`,
    badRedirect: 'リンクの転送が多すぎるか、転送先が正しくありません。',
    busy: 'ただいまダウンロードが混み合っています。',
    paused: (host, seconds) =>
      `${host} がアクセスを制限しています。${seconds}秒後にもう一度試すか、棋譜の貼り付けかファイルで送ってください。`,
    notFound: (host) => `${host} に棋譜が見つかりません。リンクが間違っているか、棋譜が削除された可能性があります。`,
    forbidden: (host, status) =>
      `${host} にアクセスを拒否されました（HTTP ${status}）。非公開か、ログインが必要な棋譜かもしれません。`,
    siteError: (host, status) => `${host} でエラーが発生しました（HTTP ${status}）。`,
    empty: (host) => `${host} から届いたファイルが空でした。`,
    webPage: (host) => `${host} から届いたのは棋譜ではなく、ウェブページ（HTML）でした。`,
    unreadable: (host) => `${host} からの応答を読み取れませんでした。`,
    attachmentExpired:
      '添付ファイルが削除されたか、リンクの有効期限が切れています。もう一度ファイルを添付してください。',
    badRecord: (host, error) => `${host} の棋譜を読み取れませんでした。${error}`,
  },
  sites: {
    dojo81: '81Dojo の棋譜はログインが必要で、外部ツールからの取得も認められていません。KIF はサイトから保存できます。',
    club24: '将棋倶楽部24は2025年末でのサービス終了を発表しているため、読み込めるのは保存済みの棋譜だけです。',
    professionalRelay:
      'live.shogi.or.jp の棋譜は、棋戦ごとに指し手や図面の利用が制限されているため取得しません。棋譜利用ガイドラインで認められる範囲かご確認ください。',
    shogidb2: '将棋DB2（shogidb2）の棋譜はブラウザからしか取得できません。対局ページで棋譜を書き出せます。',
    lishogiChapters: 'この研究には複数の章があります。共有メニューから、解析したい章のURLを送ってください。',
    warsThroughExtend: (error) => `将棋ウォーズの棋譜は、非公式サービスの SHOGI-EXTEND から取得しています。${error}`,
  },

  // Reports
  report: {
    graphPoint: (rate, ply) => `${ply}手目 ${rate}%`,
    graphAltText: (black, rates) => `${black}の勝率グラフ。${rates.join('、')}。`,
    flawless: '疑問手・悪手は見つかりませんでした。',
    unsaved: 'このレポートは保存できなかったため、ボタンはありません。',
    gone: 'このレポートは保存期間を過ぎています。/rate でもう一度棋譜を送ってください。',
    kifNote: '疑問手・悪手にコメントと最善手順を付けた棋譜です。ShogiHome や Kifu for Windows などで開けます。',
    ahead: (name) => `${name}優勢`,
    won: '勝ち',
    analysedByBuiltIn: 'Kiryoku による解析',
    analysedWith: (engine) => `Kiryoku による解析（${engine}）`,
    figures: {
      meanLoss: '平均損失',
      winRateLoss: '平均勝率損失',
      matchRate: '最善手一致率',
    },
    countedMoves: (positions) => `対象${positions}手`,
    counts: (blunder, mistake, inaccuracy) => `大悪手 ${blunder}・悪手 ${mistake}・疑問手 ${inaccuracy}`,
    figure: (name, value, note) => `${name}：${value}${note ? `（${note}）` : ''}`,
  },
  mistake: {
    missedMate: (plies) => `${plies}手詰めを逃しました。`,
    allowsMate: (plies) => `自玉に${plies}手詰めが生じます。`,
    losesPiece: (piece) => `${piece}を取られて駒損します。`,
    missedCapture: (piece) => `${piece}を取る好機を逃しました。`,
    fall: (name, fall) => `${name}の勝率 ${fall}`,
    title: (ply, played, label) => `${ply}手目 ${played}は${label}`,
    better: (line) => `最善手順：${line}`,
    refutation: (played, answer) => `${played}には：${answer}`,
  },
  estimate: {
    none: (why) => `推定棋力なし：${why}`,
    scales: {
      wars: 'ウォーズ換算',
      quest: 'クエスト換算',
    },
    rangeNote: '範囲は80%区間です。対局が増えると狭まります',
    unrated: {
      short: {
        brief: '手数不足',
        whole: (minMoves) => `1局で自分の指し手が${minMoves}手以上必要です`,
      },
      engine: {
        brief: 'ソフト',
        whole: 'ソフトの指し手は段級位に換算しません',
      },
      assisted: {
        brief: 'ヒント・待ったあり',
        whole: 'ヒントや待ったを使わなかった対局だけが対象です',
      },
      uneven: {
        brief: '平手以外',
        whole: '平手の初期局面からの対局だけが対象です',
      },
      uncalibrated: {
        brief: '未校正',
        whole: 'このエンジンは未校正です（管理者が kiryoku calibrate で校正できます）',
      },
    },
    kyu: (kyu) => `${kyu}級`,
    dan: (dan) => `${'初二三四五六七八九'[dan - 1] ?? dan}段`,
    beyondTheData: 'この棋力帯は学習データが少ないため、目安としてご覧ください',
    line: (name, value, range) => `${name}：${value}前後（80%区間 ${range}）`,
  },
  floodgate: {
    tableFull: (maxRows) =>
      `エンジンと判定役の組が上限の${maxRows}組に達しました。フォルダーを分けて実行してください。`,
    title: 'エンジン自身の評価値による判定',
    altText: '各エンジン自身の評価値のグラフと、本文と同じ悪手率・好手率の表。',
    columns: ['局数', 'レート', '対象手', '悪手率', '好手率', '重み対象手', '重み悪手率', '重み好手率'],
    engine: 'エンジン',
    band: 'レート帯',
    noName: '（名前なし）',
    key: '悪手率・好手率は対象手に占める割合、「重み」は評価値の変動を1手あたりに直した値（歩＝1）です。',
    noFits: (minPoints) =>
      `回帰直線はありません。同じ判定役について、レートと率の異なる行が${minPoints}つ以上必要です。`,
    fit: (line, rate, fit, points) => `  レート = ${line} ${rate}（${fit}、${points}点）`,
    judgeHeading: (judge) => `判定役：${judge}`,
    totals: (judged, withoutEvaluations, unreadable, ignored) =>
      `評価値のある棋譜 ${judged}局、ない棋譜 ${withoutEvaluations}局、読み込めない棋譜 ${unreadable}局、対象外のファイル ${ignored}個`,
    progress: (seen) => `${seen}局まで読み込みました`,
    noEvaluations:
      'エンジン自身の評価値が付いた棋譜がありません。Floodgate の .csa ファイルか、対局中の思考をコメントに残した棋譜を指定してください。その他の棋譜は kiryoku rate で解析できます。',
    noRatings: 'レーティングの記載された棋譜がないため、レート帯に分けられません。--bands を外してください。',
    graphTitle: '各エンジン自身の評価値（歩＝1）',
    rates: {
      plain: {
        bad: '悪手率',
        good: '好手率',
      },
      weighted: {
        bad: '重み付き悪手率',
        good: '重み付き好手率',
      },
    },
    weightedUnit: '1手あたり・歩＝1',
    method: (firstPly) => `${firstPly}手目以降の指し手を、対局相手の評価値と読み筋で判定`,
    groupsOnly: '論文の換算式は、多数の対局を集計した場合にのみ有効です',
    overMoves: (moves) => `対象${moves}手`,
    ofMoves: (total, moves) => `${moves}手中${total}手`,
    ratingBy: {
      bad: '悪手率からの換算レート',
      good: '好手率からの換算レート',
    },
    offScale: '範囲外',
    figure: (name, value, note) => `  ${name}：${value}（${note}）`,
    formula: (judge) => `論文の ${judge} 用の式`,
    judgedBy: (own, other) => `${own}（判定役：${other}）`,
    opponentSilent: '相手の評価値がありません',
    noLines: '読み筋の使える対象手がありません',
    twoJudges: '判定役が異なるため、両者の率は比較できません',
    notJudged: (name, why) => `${name}は判定できません（${why}）`,
  },
  board: {
    arrows: {
      played: '実戦',
      better: '最善',
    },
    toMove: '手番',
    heldPieces: (count, name) => `${name}${count}枚`,
    army: (side, onBoard, inHand) =>
      `${side}：${onBoard.join('、') || 'なし'}。持ち駒：${inHand.join('、') || 'なし'}。`,
    altText: (mover) => `将棋の盤面、${mover}番。`,
  },
  counted: {
    noSide:
      'ご自分の対局なら、/rate で「手番」を指定するか、/settings me で対局名を登録すると /profile に記録されます。',
    notCounted: (reason) => `${reason}、成績には記録しません。`,
    added: '/profile に記録しました。',
    again: 'この対局は /profile に記録済みです。',
    corrected: '/profile のこの対局の手番を訂正しました。',
    engine: 'ソフトが指した側のため',
    assisted: 'ヒントか待ったを使ったため',
    short: (minMoves) => `自分の指し手が${minMoves}手未満のため`,
    theirs: '登録した対局名が相手側にあるため',
    copy: 'ボットとの対局は終局時に記録するため、投稿では数えません。',
    crowdedOut: (maxGames) => `直近${maxGames}局より古いため`,
    entered: '今週の /leaderboard の対象です。',
    old: '今週の対局ではないため、ランキングの対象外です。',
    claimed: 'ランキングでは、すでにほかのメンバーの対局として数えています。',
    full: '今週のランキングに数える対局数の上限に達しています。',
    matchesOnly: 'このサーバーのランキングは、ボットとの対局だけが対象です。',
  },
  queue: {
    aboutSeconds: (seconds) => `約${seconds}秒`,
    aboutMinutes: (minutes) => `約${minutes}分`,
    full: (count, wait) => `解析待ちの棋譜が${count}局あり、満員です。${wait}後にもう一度お試しください。`,
    tooMany: (count, wait) => `すでに${count}局の解析を受け付けています。この棋譜は${wait}後にもう一度送ってください。`,
    tooSlow: '1時間たっても解析が終わらなかったため、中止しました。空いている時間にもう一度お試しください。',
    stopping: 'ボットを停止または再起動しています。復帰してから、もう一度棋譜を送ってください。',
    place: (place, wait) => `順番待ちの${place}番目です（あと${wait}）…`,
    reading: '棋譜を読み込んでいます…',
    analysing: (bar) => `解析中… ${bar}`,
  },

  // Matches
  match: {
    notYours: 'これはほかのメンバーの対局です。/play で自分の対局を始められます。',
    expired: (expiryDays) => `${expiryDays}日間指されなかったため、この対局は終了しました。`,
    howToMove: (hearsChat) =>
      `メニュー、/move、または${hearsChat ? 'チャットへの入力' : 'ボットへのメンション'}で指せます。`,
    runsOut: (clock, deadline) => `${clock}・${deadline}に時間切れ`,
    underWay: (where) => `すでに対局中です。${where} 新しく始めるには、その対局を終えるか投了してください。`,
    threadName: '対局',
    linkToThread: (member, thread) => `${member} さんの対局はこちら：${thread}`,
    reportDelayed: '解析が遅れています。しばらくしてから、もう一度試します。',
    you: 'あなた',
    goesOn: '対局を続けます。',
    unreadableMove: (quoted) =>
      `「${quoted}」を指し手として読めません。７六歩、76歩、同銀、55歩打、7776 のように入力してください。`,
    illegalMove: (quoted, explanation) => `「${quoted}」は指せません。${explanation}別の手を指してください。`,
    stillThinking: 'ボットの手番です。指すまで少々お待ちください。',
    nothingToTakeBack: 'まだ指していないため、待ったはできません。',
    cannotDeclare:
      'まだ入玉宣言はできません。玉と他の駒10枚以上が敵陣にあり、王手されておらず、敵陣の駒と持ち駒で28点以上（後手は27点以上）必要です。大駒は5点、小駒は1点です。',
    cannotExplain: '形勢判断を説明できるのは「クラシック」だけです。次の対局で相手に選んでみてください。',
    none: '対局中ではありません。/play で対局を始められます。',
    outOfDate:
      '対局がすでに進んでいるため、この操作は無効です。最新の盤面をお使いください（/move 盤面 で再表示できます）。',
    alreadyPlaying: 'すでに対局中です。先にその対局を終えてください（/move 盤面 で再表示できます）。',
    reportsOwed: '前の対局を解析しています。レポートが届いてから、もう一度お試しください。',
    tooMany: '同時に進められる対局数の上限に達しています。時間をおいてお試しください。',
    resignQuestion: '投了しますか？',
    whichMove: 'どの手を指しますか？',
    assisted: 'ヒントか待ったを使ったため、この対局は棋力の推定に使いません。',
    yourSide: (yours) => `あなたは${yours}`,
    opponent: (name) => `相手：${name}`,
    book: '定跡あり',
    lastMove: (ply, who, move) => `${ply}手目 ${who}：${move}`,
    check: '王手！ あなたの手番です。',
    yourMove: 'あなたの手番です。',
    mayDeclare: 'あなたの手番です。入玉宣言ができます。',
    clockNotStarted: '時計は、最初の1手を指した後から動きます。',
    byoyomi: (byoyomi) => `秒読み 残り${byoyomi}秒`,
    timeLeft: (time) => `残り ${time}`,
    timeLeftThenByoyomi: (time, byoyomi) => `残り ${time}（秒読み${byoyomi}秒）`,
    declare: '入玉宣言',
    hint: (move) => `ヒント：${move}`,
    youWin: (result) => `おめでとうございます！ ${result}`,
  },
  words: {
    resign: '投了',
    hint: 'ヒント',
    council: '合議',
    explain: '形勢',
    'take-back': '待った',
    declare: '宣言',
    board: '盤面',
  },
  menus: {
    piece: (_face, name, place) => `${place ? place : '持ち駒'}の${name}`,
    choosePiece: '動かす駒を選ぶ',
    takes: (name) => `${name}を取る`,
    whereTo: (label) => `${label}をどこへ？`,
    promote: '',
    doNotPromote: '',
  },
  opponents: {
    close: '互角の相手',
    'level-1': 'レベル1（はじめて）',
    'level-2': 'レベル2',
    'level-3': 'レベル3',
    'level-4': 'レベル4',
    'level-5': 'レベル5',
    'level-6': 'レベル6',
    'level-7': 'レベル7',
    full: '全力',
    council: '合議制',
    classic: 'クラシック',
  },
  clocks: {
    none: '時間無制限',
    '3m': '3分切れ負け',
    '10m': '10分切れ負け',
    '20m': '20分切れ負け',
    '30m': '30分切れ負け',
    '10m+30s': '10分＋秒読み30秒',
    '30m+60s': '30分＋秒読み60秒',
    '30s': '1手30秒',
  },
  council: {
    tooManyGuests: (guests, seats) =>
      `KIRYOKU_COUNCIL_ENGINES のエンジンは${guests}個ですが、KIRYOKU_COUNCIL の定員は${seats}です。`,
    others: 'ほか',
    votes: (move, votes) => `${move} ${votes}票`,
    members: (total) => `${total}人`,
    groups: (total) => `${total}グループ`,
    rules: {
      majority: '多数決',
      optimistic: '楽観的合議',
    },
    vote: (how, who, tally, absent) => `${who}の${how}：${tally.join('、')}${absent ? `（${absent}人欠席）` : ''}`,
  },
  classic: {
    factors: {
      material: '駒の損得と持ち駒',
      king: '玉の安全度',
      mobility: '駒の働き',
      cover: '駒の当たりとひも',
    },
    level: '形勢は互角と見ています。',
    ahead: (isMemberAhead, decisive) =>
      `${isMemberAhead ? 'あなた' : 'こちら'}が指しやすいと見ています。いちばんの理由は「${decisive}」です。`,
    total: (total) => `合計 ${total}（あなたから見た、先読みなしの点数。持ち駒の歩が100点）`,
  },
  test: {
    gameHeading: (testGame) => `棋力テスト 第${testGame}局`,
    threadName: '棋力テスト',
    notCounted: '今の対局は数えず、指し直しになります。ヒントや待ったを使わずに終局まで指した対局だけを数えます。',
    playGame: (number) => `第${number}局を始める`,
    takeAgain: 'もう一度テストを受ける',
    introduction:
      '互角の勝負を続ける相手と4局指します。対局の合間で中断でき、/test で続きから再開できます。時間が足りなければ「持ち時間」を指定してください。',
    movedOn: 'このメッセージの後にテストが進んでいます。続きは /test で始められます。',
    description: '4局の対局から棋力を推定します',
    clockHelp: '次の対局からの持ち時間（初めは10分）',
    toPlay: '未対局',
    gameLine: (number, name, book, state) => `第${number}局（${name}・定跡${book ? 'あり' : 'なし'}）：${state}`,
    result: '棋力テストの結果',
    progress: (played, testLength) => `棋力テスト：${testLength}局中${played}局終了`,
    countedSoFar: (positions) =>
      `ここまでの対象手は${positions}手です。40手目以降の、互角に近い局面での指し手を数えます。`,
  },

  // The club
  profile: {
    noGames:
      '記録された対局はまだありません。/play や /test で対局するか、/rate で「手番」を指定して棋譜を送ってください。/settings me で対局名を登録すると、手番は自動で判別します。',
    notShown: 'そのメンバーのプロフィールは、このサーバーにないか、非公開です。',
    retry: '悪手の局面を解き直す',
    myGames: '対局の一覧',
    removeGame: '削除する対局を選ぶ',
    newer: '新しい対局',
    older: '古い対局',
    description: '推定棋力とその推移、苦手な場面を表示します',
    options: {
      member: 'メンバー',
      memberHelp: '表示するメンバー（省略すると自分）',
    },
    title: 'プロフィール',
    removed: 'その対局をプロフィールから削除しました。',
    shadedRange: '帯は80%区間',
    lossHeading: '形勢を損ねた場面',
    historyHeading: '対局ごとの推定棋力の推移',
    recentNote: '最近の対局ほど重く数えます',
    settlingNote: '最初の10局ほどの上下は、推定が落ち着く過程です',
    lossNote: '右端の数字は、1局あたりに失った勝率（ポイント）です',
    origins: {
      match: 'ボットとの対局',
      posted: '投稿',
    },
    losses: {
      opening: '序盤',
      middle: '中盤',
      endgame: '終盤',
      'missed-mate': '詰み逃し',
    },
    games: (games, matches, posted, hasUnrated, rated) =>
      `${games}局（ボットとの対局 ${matches}・投稿 ${posted}${hasUnrated ? `、推定の対象 ${rated}` : ''}）`,
    times: (missedMates) => `（${missedMates}回）`,
    lossLine: (name, percent, points) => `${name}：${percent}（1局あたり勝率${points}ポイント）`,
    historyPoint: (game, value, range) => `${game}局目：${value}（${range}）。`,
    altText: (points) => `プロフィールのグラフ。${points.join('')}`,
    won: '勝ち',
    lost: '負け',
    ownMoves: (moves) => `本人の指し手${moves}手`,
  },
  retry: {
    yourTry: 'あなたの手',
    next: '次の局面',
    typeMove: '指し手を入力',
    showAnswer: '答えを見る',
    progress: (solved, total) => `${total}問中${solved}問正解`,
    moveLabel: '指し手（例：７六歩、76歩、7776）',
    gone: 'プロフィールに該当する局面がありません。/profile でご確認ください。',
    tooSlow: 'エンジンが混み合っていて、この手を判定できませんでした。しばらくしてからお試しください。',
    findMate: (plies) => `${plies}手詰めがあります。初手は？`,
    findBetter: 'もっと良い手を探してください。',
    task: (ply, points, task) => `実戦の${ply}手目は、ここで勝率を${points}ポイント下げました。${task}`,
    bestLine: (line) => `最善手順：${line}`,
    inTheGame: (played, why) => `実戦：${played}。${why}`,
    best: (move) => `正解です！ ${move}が最善手です。`,
    good: (move) => `正解です！ ${move}も最善手と同じくらい良い手です。`,
    repeated: (move) => `${move}は実戦と同じ手です。別の手を考えてみてください。`,
    poor: (move, loss, before, why) =>
      `残念！ ${move}は勝率を${loss}ポイント下げます（実戦は${before}ポイント）。${why}`,
  },
  leaderboard: {
    empty: 'この週の対象の対局はありません。/play で対局するか、/rate で「手番」を指定して棋譜を送ってください。',
    line: (place, who, score, origins) => `\`${place}\` ${who}：${score}（${origins}）`,
    seeBestGame: 'ベスト対局を見る',
    altText: '本文と同じ、各ランキングの上位。',
    myPlace: '自分の順位',
    optedOut: 'ランキングには不参加の設定です。/settings me で変更できます。',
    weekGone: (weeksShown) => `表示できるのは、今週から${weeksShown}週前までです。`,
    yourPlaces: 'あなたの順位',
    description: '棋力・上達・対局数の週間ランキングを表示します',
    options: {
      weeksAgo: '何週前',
      weeksAgoHelp: '1で先週（省略すると今週）',
      strike: '除外',
      strikeHelp: 'サーバー管理者用：このメンバーの対局を選んで、その週のランキングから除外します',
    },
    week: (from, to, timeZone) => `${from}〜${to}（${timeZone}）`,
    title: '週間ランキング',
    headings: {
      strongest: '棋力',
      improved: '上達',
      active: '対局数',
      bestGame: 'ベスト対局',
    },
    needs: {
      strongest: (minGames) => `週に${minGames}局以上の推定対象の対局が必要です`,
      improved: (minGames) => `この週とそれ以前に${minGames}局ずつ指し、上達した人が対象です`,
      active: '1局から対象になります',
      bestGame: (bestGameMoves) => `自分の指し手が${bestGameMoves}手以上の対局が対象です`,
    },
    atLeast: '以上',
    ranks: 'ランク',
    games: (games) => `${games}局`,
    againstBot: (matches) => `対ボット${matches}`,
    posted: (posted) => `投稿${posted}`,
    cautious: '段級位はウォーズ換算で、推定範囲の下限です',
    matchesOnly: 'ボットとの対局だけを数えています',
    noPlace: (heading, needs) => `${heading}：順位なし（${needs}）`,
    place: (heading, place, total, score) => `${heading}：${total}人中${place}位（${score}）`,
  },
  strike: {
    summary: (who, entries, struck) => `その週の ${who} さんの対局は${entries}局で、うち${struck}局を除外しています。`,
    restore: (entered) => `戻す：${entered}`,
    strike: (entered) => `除外：${entered}`,
    chooseGame: '対局を選ぶ',
    strikeAll: 'すべて除外',
    restoreAll: 'すべて戻す',
  },
  forget: {
    question: `**Kiryoku に保存されているあなたのデータを、すべて削除しますか？**
設定、プロフィール、レポート、棋力テスト、進行中の対局、全サーバーのランキングの記録が対象です。元に戻せないため、先にデータを受け取ることもできます。
チャンネルに投稿済みのメッセージは残ります。ランキングだけやめるには /settings me をお使いください。`,
    copy: '保存されているあなたのデータです。',
    deleted: 'あなたのデータをすべて削除しました。次に使うときは、初めての状態から始まります。',
    kept: '何も削除していません。',
    description: '自分のデータを受け取る、またはすべて削除します',
    sendCopy: 'データを受け取る',
    deleteAll: 'すべて削除する',
    cancel: 'やめる',
  },

  // Discord commands
  help: {
    page: (megabytes, plies) => `**Kiryoku** は将棋の棋譜を解析して、敗着と両対局者の指し手の質を示します。
### 対局
- \`/play\` で、互角の勝負を続ける相手と対局できます。レベル、駒落ち、持ち時間も選べます。初めての方にはレベル1がおすすめです。
- 盤面の下のメニューか \`/move\` で指します（\`７六歩\`、\`76ふ\`、\`同銀\`、\`7776\` など）。\`ヒント\`、\`待った\`、\`投了\`、\`盤面\` も入力できます。
- \`/test\` は4局の対局から棋力を推定します。ヒントや待ったを使った対局は推定に使いません。
### 棋譜の送り方
- \`/rate\` にリンク、ファイル、指し手のどれかを渡します。何も渡さなければ、貼り付け用の入力欄が開きます。
- 「手番」を指定すると、自分側から見た盤面で表示し、成績にも記録します。
- 棋譜のあるメッセージを長押し（または右クリック）して、**アプリ → この棋譜を解析** でも使えます。
- メンションやDMでも受け付けます。DMなら、結果はほかの人に見えません。

将棋ウォーズ、将棋クエスト、lishogi などのリンクと、KIF・KI2・CSA・JKF・USI、\`▲７六歩△３四歩\` のような指し手を読めます。1局の上限は${megabytes}MB、${plies}手です。
### レポートの見方
- **疑問手**・**悪手**・**大悪手** は、勝率をそれぞれ5・10・20ポイント以上下げた手です。
- **最善手一致率** は、エンジンの第一候補と同じ手を指した割合です。
- **平均損失** は、1手あたりの評価値の変化です（−100で歩1枚の損）。序盤を過ぎた互角に近い局面だけを数えるので、1局では目安にとどまります。
- ボタンで、ほかの悪手、盤面の反転、英字の駒、解析付きKIFを表示できます（押した人にだけ見えます）。
### 成績と設定
- \`/profile\` は、これまでの対局から推定した棋力と苦手な場面を示します。悪手の局面の解き直しもできます。
- \`/leaderboard\` はサーバーの週間ランキングです。管理者は \`/settings server\` で毎週の投稿を設定できます。
- \`/settings me\` で、対局名、言語、符号、駒、公開範囲を設定できます。
- 対局と設定はボットに保存されます。\`/forget\` で受け取りや削除ができます。`,
    description: '対局の始め方、棋譜の送り方、レポートの見方',
  },
  rate: {
    noMoves: '局面だけで指し手がないため、解析できません。1局の棋譜を送ってください。',
    noGame:
      'このメッセージには棋譜がありません（画像は読めません）。リンク、棋譜ファイル（KIF・KI2・CSA など）、または指し手を送ってください。',
    oneAtATime: '棋譜は1局ずつ送ってください（リンク、ファイル、指し手のどれか1つ）。',
    replyUnreadable:
      '返信先のメッセージを読めません。そのメッセージを長押し（または右クリック）して、「アプリ」→「この棋譜を解析」を選んでください。',
    sides: {
      black: '先手（下手）',
      white: '後手（上手）',
    },
    pasteHint: 'KIF・KI2・CSA・USI・指し手・リンク。4,000文字を超える棋譜は /rate のファイルで送ってください。',
    pasteTitle: '棋譜を解析',
    pasteLabel: '棋譜を貼り付けてください',
    failed:
      'うまくいきませんでした。棋譜を解析するには、/rate にリンク、棋譜ファイル（KIF・KI2・CSA など）、または指し手を渡してください。',
    description: '棋譜を解析して、敗着と両対局者の指し手の質を調べます',
    options: {
      url: 'リンク',
      urlHelp: '対局のリンク（将棋ウォーズ、将棋クエスト、lishogi など）',
      file: 'ファイル',
      fileHelp: '棋譜ファイル（KIF・KI2・CSA・JKF・USI）',
      moves: '指し手',
      movesHelp: '指し手（例：▲７六歩△３四歩）',
      side: '手番',
      sideHelp: 'あなたが指した側（指定すると成績に記録されます）',
    },
    messageCommand: 'この棋譜を解析',
    pasteCut:
      '入力欄の上限（4,000文字）に達しているため、棋譜の後半が切れているようです。/rate のファイルで送るか、ボットへのDMに貼り付けてください。',
  },
  play: {
    description: 'ボットと対局します',
    options: {
      side: '手番',
      sideHelp: 'あなたの手番（省略すると先手）',
      opponent: '相手',
      opponentHelp: '対局相手（省略すると互角の相手）',
      handicap: '手合割',
      handicapHelp: '上手が落とす駒（省略すると平手）',
      clock: '持ち時間',
      clockHelp: 'あなたの持ち時間（省略すると無制限）',
      book: '定跡',
      bookHelp: 'ボットがプロの定跡を使うかどうか（省略すると使いません）',
    },
    sides: {
      black: '先手（下手）',
      white: '後手（上手）',
      random: '振り駒',
    },
    unknownChoice: (option, asked, keys) =>
      `${option} に「${asked}」は指定できません。${keys.join('、')} のいずれかを選んでください。`,
  },
  move: {
    description: '対局中の1手を指します',
    options: {
      move: '指し手',
      moveHelp: '例：７六歩、76歩、同銀、7776。ヒント、待った、投了、盤面も使えます',
    },
  },
  settings: {
    options: {
      language: '言語',
      names: '対局名',
      namesHelp: (noNames) => `将棋ウォーズなどでの名前（複数はカンマ区切り、${noNames} で削除）`,
      languageHelp: 'ボットが返答に使う言語',
      notation: '符号',
      notationHelp: '指し手の表記',
      pieces: '駒',
      piecesHelp: '盤面の駒の文字',
      private: '非公開',
      privateHelp: 'プロフィールを自分だけに表示するかどうか',
      leaderboard: 'ランキング',
      leaderboardHelp: 'ランキングに参加するかどうか',
      channel: 'チャンネル',
      channelHelp: '毎週ランキングを投稿するチャンネル',
      day: '曜日',
      dayHelp: '週を締めて投稿する曜日',
      hour: '時刻',
      hourHelp: (lastHour) => `週を締めて投稿する時刻（0〜${lastHour}時）`,
      timezone: 'タイムゾーン',
      timezoneHelp: '例：Asia/Tokyo',
      postLanguageHelp: '毎週の投稿の言語',
      games: '対象',
      gamesHelp: 'ランキングに数える対局',
      post: '投稿',
      postHelp: '毎週ランキングを投稿するかどうか',
    },
    sameAsDiscord: 'Discord と同じ',
    notations: {
      auto: '言語に合わせる',
      japanese: '日本式（▲７六歩）',
      western: '欧米式（P-7f）',
    },
    pieces: {
      kanji: '漢字',
      letters: '英字',
    },
    memberDescription: '対局名、言語、符号、駒、公開範囲を表示・変更します',
    tooManyNames: (maxNames, maxNamesLength) => `対局名は${maxNames}個、合計${maxNamesLength}文字までです。`,
    profilePrivate: '自分だけに表示',
    profileShown: '利用中のサーバーで公開',
    memberHeading: 'あなたの設定',
    rows: {
      siteNames: '対局名',
      language: '言語',
      notation: '符号',
      pieces: '駒',
      profile: 'プロフィール',
      leaderboards: 'ランキング',
      weeklyPost: '毎週の投稿',
      weekEnds: '週の締め',
      thisWeekEnds: '今週の締め',
      games: '対象',
    },
    siteNames: (names) => names || '未登録',
    optedOut: '不参加',
    takingPart: '参加',
    allGames: 'ボットとの対局と、投稿された棋譜',
    matchesOnly: 'ボットとの対局だけ',
    problems: {
      'channel-gone': '⚠️ 投稿先のチャンネルが削除されました。別のチャンネルを指定すると再開します。',
      'not-permitted':
        '⚠️ 投稿先のチャンネルに投稿できません。「チャンネルを見る」「メッセージを送信」「埋め込みリンク」「ファイルを添付」の権限が付くと投稿します。',
    },
    serverDescription: 'サーバー管理者用：週間ランキングの設定を表示・変更します',
    unknownTimeZone: (quoted) =>
      `「${quoted}」というタイムゾーンはありません。Asia/Tokyo のように、候補から選んでください。`,
    badHour: (lastHour) => `時刻は0〜${lastHour}で指定してください。`,
    serverHeading: 'このサーバーの週間ランキング',
    weeklyPost: (channel) => channel ?? 'なし（「チャンネル」を指定すると始まります）',
    weekEnds: (name, hour, zone) => `${name} ${hour}時（${zone}）`,
    description: '自分とサーバーの設定',
  },
  buttons: {
    letters: '英字の駒',
    kanji: '漢字の駒',
    resign: '投了',
    askCouncil: '合議でヒント',
    explain: '形勢判断',
    hint: 'ヒント',
    takeBack: '待った',
    declare: '入玉宣言',
    confirmResign: '投了する',
    keepPlaying: '対局を続ける',
    continueHere: 'ここで続ける',
    rematch: 'もう一局',
    back: '戻る',
    flip: '盤面反転',
    more: (others) => `ほかの${others}手`,
    kif: '解析付きKIF',
    previous: '前へ',
    next: '次へ',
  },
  permissions: {
    chooseAnotherChannel: '別のチャンネルを選んでください',
    names: {
      ViewChannel: 'チャンネルを見る',
      SendMessages: 'メッセージを送信',
      SendMessagesInThreads: 'スレッドでメッセージを送信',
      EmbedLinks: '埋め込みリンク',
      AttachFiles: 'ファイルを添付',
    },
    useRate: '/rate をお使いください',
    missing: (names, instead) =>
      `ここに投稿するには${names.map((name) => `「${name}」`).join('')}の権限が必要です。管理者に依頼するか、${instead}。`,
    playInDirectMessage: 'ボットへのDMで対局してください',
    notInServer: 'これはサーバー向けの機能です。サーバーのチャンネルでお使いください。',
    notAManager: 'この操作には「サーバー管理」の権限が必要です。',
  },
  bot: {
    apology:
      'ボット側で問題が起きました。もう一度お試しください。何度も起きる場合は、ボットの管理者にお知らせください。',
    errorBlocked:
      'うまくいきませんでした。理由の説明がサーバーのフィルターにブロックされたため、ボットへのDMでお試しください。',
    oneMoment: '少々お待ちください…',
    failed: 'うまくいきませんでした。',
    cutOff:
      '応答する前にボットが再起動しました。もう一度棋譜やコマンドを送ってください。対局は最新の盤面から続けられます。',
    stopping:
      'ボットを停止または再起動しています。復帰してからもう一度お試しください。対局は時計を止めて保存されています。',
    unknownCommand: 'これは別のバージョンの Kiryoku の機能です。使えるコマンドは /help でご確認ください。',
    running: (name) => `Kiryoku が ${name} として起動しました。次のリンクからサーバーに追加できます。`,
    portUnavailable: (port, host, code) =>
      `${host} のポート ${port} を使用できません（${code}）。KIRYOKU_HEALTH_HOST を確認し、KIRYOKU_HEALTH_PORT はプロセスごとに別の番号にしてください。`,
    memberTooFast: (seconds) => `短時間に操作が集中しています。${seconds}秒後にもう一度お試しください。`,
    serverTooFast: (seconds) =>
      `このサーバーからのリクエストが集中しています。${seconds}秒後にもう一度お試しください。`,
  },

  // For the operator
  connection: {
    noToken: `DISCORD_TOKEN が未設定です。${PORTAL} でアプリを開き、Bot → Reset Token で得たトークンを .env に DISCORD_TOKEN=… と書いてください。`,
    wrongToken: `Discord にトークンを拒否されました。${PORTAL} でアプリを開き、Bot → Reset Token で得た新しいトークンを DISCORD_TOKEN に設定してください。`,
    missingIntent: `Discord にインテントを拒否されました。${PORTAL} の Bot ページで Message Content Intent を有効にするか、KIRYOKU_MESSAGE_CONTENT=false にしてください。`,
    disconnected: (code, meaning) =>
      `Discord に接続を切られました（${code} ${meaning}）。ボットを再起動し、繰り返す場合は Kiryoku を更新してください。`,
    unreachable: (apiUrl, why) =>
      `${apiUrl} でボットを起動できませんでした（${why}）。ネットワーク、DISCORD_API_URL、https://discordstatus.com を確認して、もう一度お試しください。`,
  },
  environment: {
    councilShape: (maxSeats) =>
      `「15 majority」や「11x9 optimistic then majority」の形式（メンバーは${maxSeats}人まで）`,
    councilEngines: (maxGuests) => `エンジン設定の名前かパス（カンマ区切りで${maxGuests}個まで）`,
    token: 'Discord Developer Portal の Bot ページにあるトークン（空白なし）',
    address: 'https:// または http:// で始まるURL',
    redisUrl: 'redis://:password@host:6379/0 の形式のURL（TLS は rediss://、パスワード中の記号はパーセントエンコード）',
    ipAddress: '127.0.0.1 や 0.0.0.0 などのIPアドレス',
    boolean: 'true または false',
    count: (max) => `1〜${max}の整数`,
    oneOf: (values) => `${values.join('、')} のいずれか`,
    unreadable: (path, code) => `設定ファイル ${path} を読み込めません（${code}）。ファイルの権限を確認してください。`,
    badSetting: (name, expected) => `設定 ${name} には、${expected}を指定してください（環境変数または .env）。`,
  },
  engines: {
    cannotStart: (name, message, install) =>
      `エンジン ${name} を起動できません（${message}）。${install ? `インストール方法: ${install}` : 'エンジン設定の command を確認してください。'}`,
    keepsFailing: (name, message) =>
      `エンジン ${name} が同じ局面で繰り返し失敗しました（${message}）。時間をおいて試すか、管理者に連絡してください。`,
    unknownOption: (name, option, known) =>
      `エンジン ${name} にオプション「${option}」はありません。使えるオプション: ${known.join('、')}`,
    unsupported: (name, command) =>
      `エンジン ${name} は「${command}」に対応していません。別のエンジンを使ってください。`,
    busy: 'エンジンが混み合っています。数分後にもう一度お試しください。',
    closed: 'Kiryoku は終了処理中です。再起動後にもう一度お試しください。',
    badProfile: (path, problem) =>
      `エンジン設定 ${path} を使用できません（${problem}）。書き方は docs/hosting-engines.md をご覧ください。`,
    unknownProfile: (nameOrPath, names) =>
      `エンジン設定「${nameOrPath}」が見つかりません。設定ファイルのパスか、${names.join('、')} のいずれかを指定してください。`,
  },
  workers: {
    ready: (lent, address) => `ワーカーを起動しました。${lent} を ${address} に提供します。`,
    noneAlike:
      '同じエンジンを使うワーカーが動いていません。時間をおいて試すか、ワーカーのバージョン、エンジン設定、モデルをそろえるよう管理者に依頼してください。',
    none: 'ワーカーが動いていないため、エンジンを利用できません。時間をおいて試すか、管理者に kiryoku worker の起動を依頼してください。',
    tooSlow: 'ワーカーから時間内に応答がありませんでした。時間をおいて試すか、管理者に連絡してください。',
    noRedisUrl:
      'ワーカーは Redis から仕事を受け取ります。環境変数または .env の REDIS_URL に、ボットと同じURLを設定してください。',
  },
  redis: {
    login: (reason) =>
      `Redis に認証を拒否されました（${reason}）。管理者は REDIS_URL のユーザー名とパスワードを確認してください。`,
    unavailable: (reason) =>
      `ただいまデータベース（Redis）を利用できません（${reason || '応答なし'}）。数分後にもう一度試すか、管理者に Redis と REDIS_URL の確認を依頼してください。`,
  },
  store: {
    unavailable: (path, why) =>
      `データベース ${path} を使用できません（${why}）。KIRYOKU_DATA_DIR に、書き込みできるフォルダーを指定してください。`,
    newerData:
      'このデータは新しいバージョンの Kiryoku で保存されたため、読み込めません（データはそのまま残っています）。ボットの管理者に更新を依頼してください。',
    unwritable: (message) =>
      `ただいまデータを保存できません（${message}）。数分後にもう一度試すか、管理者にディスクの確認を依頼してください。`,
    inUse: (address) =>
      `データベース ${address} は別の Kiryoku ボットが使用中です。同時に動かすと互いのデータを上書きします。先にそちらを停止するか、別の KIRYOKU_DATA_DIR または REDIS_URL を指定してください。`,
  },
  backup: {
    saved: (count, address, file) => `${address} の${count}件のデータを ${file} に保存しました。`,
    restored: (count, file, address) => `${file} の${count}件のデータを ${address} に復元しました。`,
    unusableFile: (file, code) =>
      `ファイル ${file} を使用できません（${code}）。パス、権限、空き容量を確認してください。`,
    noStore: (address) =>
      `${address} にデータベースがありません。ボットと同じ KIRYOKU_DATA_DIR または REDIS_URL を設定して実行してください。`,
    fileExists: (file) =>
      `${file} はすでに存在し、バックアップではないため上書きしません。別の名前を指定してください。`,
    notAFile: (file) =>
      `${file} は通常のファイルではありません。バックアップは2回読み込むため、ファイルに保存してから指定してください。`,
    storeInUse: (address) =>
      `${address} にはすでにデータがあるため、変更していません。今のデータを削除して復元するには、ボットを停止して --replace を付けてください。`,
    notABackup:
      'kiryoku backup で作成したファイルではありません。圧縮した場合は展開し、保存し直した場合は文字コードを UTF-8 にしてください。',
    newer: (format, latest) =>
      `このバックアップは新しいバージョンの Kiryoku の形式（${format}）です。対応している形式は ${latest} までのため、先に Kiryoku を更新してください。`,
    damaged: (line) =>
      `バックアップが途中で切れているか、書き換えられています（${line}行目以前）。コピーし直すか、別のバックアップを使ってください。`,
  },
  doctor: {
    redisReplica: 'この Redis はレプリカです。REDIS_URL にプライマリを指定してください。',
    redisEvicts:
      'メモリが不足すると、Redis がデータを削除する設定です。maxmemory-policy を noeviction にしてください。',
    redisCannotWrite: 'Redis がディスクに書き込めません。Redis のログと空き容量を確認してください。',
    redisAnswers: (version) => `バージョン ${version} が応答しています。`,
    redisWithoutLog: (version) =>
      `バージョン ${version} が応答しています。ただし appendonly が無効のため、異常終了すると直近のデータが失われます。`,
    workers: (alike, identity, engines, others) =>
      `このエンジン（${identity}）のワーカーは${alike}台、エンジンは計${engines}個です。別のエンジンのワーカーは${others}台です。`,
    noRedis: 'REDIS_URL が未設定のため、使用しません。',
    valid: '問題ありません。',
    noToken: '問題ありません。ただし、kiryoku bot に必要な DISCORD_TOKEN は未設定です。',
    engineWorks: (name, engines) => `${name} は正常に動作します（このマシンで最大${engines}個）。`,
    storeHasData: (address) => `${address} にデータがあります。`,
    storeEmpty: (address) => `${address} にはまだデータがありません。`,
    parts: {
      settings: '設定',
      engines: 'エンジン',
      store: 'データベース',
      redis: 'Redis',
      workers: 'ワーカー',
    },
  },

  // The terminal
  terminal: {
    analysing: '解析中',
    noSuchFile: 'ファイルが見つかりません。棋譜ファイルのパス、リンク、または標準入力を表す - を指定してください。',
    isFolder: 'フォルダーは指定できません。games/*.kif のように棋譜ファイルを指定してください。',
    stdinUsed: '標準入力はすでに読み込み済みです。- は1回だけ指定してください。',
    stdinPrompt: '棋譜を貼り付け、改行してから Ctrl-D を押してください。',
    unreadableFile: (code) => `ファイルを読み込めません（${code}）。ファイルの権限を確認してください。`,
    flawless: '悪手や疑問手は見つかりませんでした。',
    pooledHeading: (name, games) => `${name}（${games}局の合計）`,
    hand: (name, hand) => `${name}の持ち駒：${hand || 'なし'}`,
    howToPlay: '指し手（７六歩、76歩、7776 など）か、ヒント・合議・待った・盤面・宣言・投了・終了を入力してください。',
    howToExplain: '「形勢」と入力すると、クラシックが形勢判断を説明します。',
    savedIn: '画像と解析付き棋譜：',
    noSuchPlayer: (player) =>
      `解析した棋譜に「${player}」という対局者はいません。kiryoku read で表示される名前を、段級位を除いて指定してください。`,
    start: '開始局面：',
    end: '最終局面：',
    cannotOpen: (code) => `開けません（${code}）。権限と、リンクの場合はリンク先を確認してください。`,
    sampleIntroduction: 'DISCORD_TOKEN が未設定のため、サンプルの棋譜を解析します。',
    nextSteps: [
      'Discord につなぐには：',
      '  1. https://discord.com/developers/applications でアプリケーションを作成します。',
      '  2. Bot ページで「トークンをリセット」を押し、トークンをコピーします。',
      '  3. このフォルダーに .env というファイルを作り、DISCORD_TOKEN=トークン と書きます。',
      '  4. 同じコマンドをもう一度実行すると、サーバーへの招待リンクが表示されます。',
      '',
      '自分の棋譜をここで解析するには：npx kiryoku rate ファイルまたはリンク',
    ],
    cannotSave: (out, code) => `画像を ${out} に保存できません（${code}）。--out で別のフォルダーを指定してください。`,
  },
  calibrate: {
    tooFewPlayers: (minPlayers, players) =>
      `校正には、対局者名と段級位（5級〜九段）の記載された平手の棋譜が${minPlayers}人分以上必要です（現在${players}人）。数百人分あると精度が安定します。`,
    exists: (path) => `${path} はすでにあります。置き換えるには --replace を付けてください。`,
    unwritableFolder: (folder) =>
      `${folder} に書き込めません。エンジン設定を書き込めるフォルダーにコピーし、--engine で指定してください。`,
    noSignal:
      'これらの棋譜では、指し手と段級位の間に関係が見つかりません。対局者を増やし、段級位の幅を広げてください。',
    done: (players, error, path) =>
      `${players}人の棋譜で校正しました。学習に使わなかった対局者での1局あたりの誤差は約${error}段級です。保存先：${path}`,
    badLine:
      '{"moves": "7g7f 3c3d", "black": {"player": "a", "rank": "2k"}, "white": {"player": "b"}} の形の JSON にしてください。',
  },
};
