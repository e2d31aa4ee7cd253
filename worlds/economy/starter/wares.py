"""The fantasy starter's gear, tools, food, treasure and packs. `entries.py` explains the lines."""

WARES = """
# Gear | Équipement
torch | 1 | 1 | torch | stack=20
  Torch | An hour of smoky light. | Torche | Une heure de lumière fumeuse.
candle | 1 | 0 | candle-light | stack=50
  Candle | Tallow, for an hour's reading. | Bougie | Du suif, pour une heure de lecture.
lantern | 500 | 2 | old-lantern
  Lantern | Burns six hours on a flask of oil. | Lanterne | Brûle six heures avec une flasque d'huile.
oil | 10 | 1 | oil-can | stack=10
  Oil | A flask, for lamps or for hinges. | Huile | Une flasque, pour lampes ou charnières.
tinderbox | 50 | 1 | flint-spark
  Tinderbox | Flint, steel and charred cloth. | Briquet à amadou | Silex, acier et tissu carbonisé.
rope | 100 | 10 | rope-coil | stack=5
  Rope | Fifty feet of hemp. | Corde | Quinze mètres de chanvre.
chain | 500 | 10 | crossed-chains | stack=5
  Chain | Ten feet of forged links. | Chaîne | Trois mètres de maillons forgés.
grappling-hook | 200 | 4 | grapple
  Grappling hook | Three prongs and a ring. | Grappin | Trois crocs et un anneau.
piton | 5 | 0.25 | nails | stack=50
  Piton | Holds a rope, or wedges a door. | Piton | Tient une corde ou cale une porte.
pole | 5 | 7 | bo
  Pole | Ten feet long, for touching things first. | Perche | Trois mètres, pour tâter avant de toucher.
bedroll | 100 | 7 | sleeping-bag
  Bedroll | Canvas outside, fleece within. | Sac de couchage | Toile dehors, toison dedans.
blanket | 50 | 3 | blanket | stack=5
  Blanket | Thick, grey and itchy. | Couverture | Épaisse, grise et rêche.
tent | 200 | 20 | camping-tent
  Tent | Sleeps two who get along. | Tente | Pour deux personnes qui s'entendent.
waterskin | 20 | 5 | waterskin
  Waterskin | A day's water, tasting of goat. | Outre | Un jour d'eau, au goût de chèvre.
mess-kit | 20 | 1 | fork-knife-spoon
  Mess kit | A tin bowl, a cup and a spoon. | Gamelle | Un bol, un gobelet et une cuillère.
cooking-pot | 200 | 10 | cooking-pot
  Cooking pot | Feeds six, and makes a poor helmet. | Marmite | Nourrit six bouches, et fait un piètre casque.
soap | 2 | 0 | soap | stack=20
  Soap | Ash, tallow and a hint of lavender. | Savon | Cendre, suif et un soupçon de lavande.
chalk | 1 | 0 | pencil | stack=50
  Chalk | For marking the way back. | Craie | Pour marquer le chemin du retour.
parchment | 10 | 0 | papers | stack=100
  Parchment | One scraped sheet. | Parchemin | Une feuille bien grattée.
ink | 1000 | 0 | quill-ink | stack=10
  Ink | A small bottle, with a quill. | Encre | Un petit flacon, avec sa plume.
book | 2500 | 5 | book-cover
  Book | Somebody's history of somewhere. | Livre | L'histoire d'un pays, selon quelqu'un.
map | 500 | 0 | treasure-map
  Map | The roads nearby, mostly as they are. | Carte | Les routes d'ici, à peu près exactes.
mirror | 500 | 0.5 | mirror-mirror
  Mirror | Polished steel, for looking round corners. | Miroir | En acier poli, pour voir dans les angles.
bell | 100 | 0 | ringing-bell | stack=10
  Bell | With a string, it keeps watch. | Clochette | Avec une ficelle, elle monte la garde.
whistle | 5 | 0 | whistle
  Whistle | Heard across a valley. | Sifflet | S'entend d'un versant à l'autre.
padlock | 1000 | 1 | padlock | stack=5
  Padlock | Comes with one key. | Cadenas | Fourni avec une seule clé.
manacles | 200 | 6 | manacles
  Manacles | Fit most wrists, and suit none. | Menottes | Vont à tous les poignets, ne plaisent à aucun.
caltrops | 100 | 2 | caltrops | stack=10
  Caltrops | A bagful covers a doorway. | Chausse-trappes | Un sachet couvre le seuil d'une porte.
hunting-trap | 500 | 25 | wolf-trap
  Hunting trap | Toothed jaws on a chain. | Piège à mâchoires | Des dents de fer au bout d'une chaîne.
spyglass | 100000 | 1 | spyglass
  Spyglass | Brings the horizon twice as near. | Longue-vue | Rapproche l'horizon de moitié.
empty-vial | 100 | 0 | vial | stack=20
  Empty vial | Green glass and a cork. | Fiole vide | Du verre vert et un bouchon.
# Tool | Outil
crowbar | 200 | 5 | crowbar
  Crowbar | The key to most things. | Pied-de-biche | La clé de presque tout.
hammer | 100 | 3 | flat-hammer
  Hammer | For pitons and tent pegs. | Marteau | Pour les pitons et les piquets.
shovel | 200 | 5 | spade
  Shovel | Buries, or does the opposite. | Pelle | Enterre, ou fait l'inverse.
pickaxe | 200 | 10 | mining
  Pickaxe | Gets through a wall, in time. | Pioche | Vient à bout d'un mur, avec du temps.
whetstone | 1 | 1 | stone-block | stack=10
  Whetstone | An evening's work by the fire. | Pierre à aiguiser | De quoi s'occuper au coin du feu.
fishing-tackle | 100 | 4 | fishing-pole
  Fishing tackle | A rod, hooks and hope. | Matériel de pêche | Une canne, des hameçons et de l'espoir.
thieves-tools | 2500 | 1 | lockpicks
  Thieves' tools | Picks and a file in a roll. | Outils de voleur | Des crochets et une lime, en trousse.
healers-kit | 500 | 3 | first-aid-kit
  Healer's kit | Splints and thread for ten wounds. | Trousse de soins | Attelles et fil pour dix blessures.
smiths-tools | 2000 | 8 | anvil
  Smith's tools | Tongs, files and a small anvil. | Outils de forgeron | Pinces, limes et petite enclume.
mortar-and-pestle | 300 | 2 | pestle-mortar
  Mortar and pestle | Stained green for good. | Mortier et pilon | Tachés de vert pour toujours.
disguise-kit | 2500 | 3 | domino-mask
  Disguise kit | Paints, a wig and two noses. | Nécessaire de déguisement | Des fards, une perruque, deux nez.
lute | 3500 | 2 | banjo
  Lute | Pays for supper, in the right hands. | Luth | Paie le souper, en de bonnes mains.
flute | 200 | 1 | flute
  Flute | Boxwood, with six holes. | Flûte | En buis, à six trous.
dice | 10 | 0 | rolling-dices | stack=10
  Dice | Bone, and probably honest. | Dés | En os, et sans doute honnêtes.
# Container | Contenant
backpack | 200 | 5 | backpack | holds=20
  Backpack | Leather, with straps for a bedroll. | Sac à dos | En cuir, avec des sangles de couchage.
pouch | 50 | 1 | shiny-purse | holds=6
  Pouch | Hangs from a belt. | Bourse | Se porte à la ceinture.
sack | 1 | 0.5 | swap-bag | holds=15
  Sack | Held turnips until lately. | Sac | Contenait des navets il y a peu.
quiver | 100 | 1 | quiver | holds=2
  Quiver | Keeps feathers dry. | Carquois | Garde les plumes au sec.
scroll-case | 100 | 1 | tied-scroll | holds=10
  Scroll case | A waxed tube with a cap. | Étui à parchemins | Un tube ciré à bouchon.
chest | 500 | 25 | chest | holds=40
  Chest | Oak, bound with iron. | Coffre | En chêne, cerclé de fer.
barrel | 200 | 70 | barrel | holds=40
  Barrel | Big enough to hide in. | Tonneau | Assez grand pour s'y cacher.
saddlebags | 400 | 8 | knapsack | holds=20
  Saddlebags | A pair, to balance the load. | Fontes | Une paire, pour équilibrer la charge.
# Food and drink | Vivres et boissons
rations | 50 | 2 | meal | stack=20
  Rations | A day of biscuit and dried meat. | Rations | Un jour de biscuit et de viande séchée.
bread | 2 | 1 | bread | stack=20
  Bread | This morning's brown loaf. | Pain | La miche bise de ce matin.
cheese | 10 | 1 | cheese-wedge | stack=20
  Cheese | A hard wedge that travels well. | Fromage | Une part bien dure, qui voyage bien.
sausage | 15 | 0.5 | sausage | stack=20
  Sausage | Smoked. Do not ask. | Saucisse | Fumée. N'en demandez pas plus.
apple | 1 | 0.25 | shiny-apple | stack=20
  Apple | Small, red and sharp. | Pomme | Petite, rouge et acide.
stew | 10 | 1 | hot-meal | stack=10
  Stew | From a pot that has never been empty. | Ragoût | D'une marmite qui n'a jamais été vide.
meat-pie | 20 | 1 | pie-slice | stack=10
  Meat pie | Mutton and onion, still hot. | Tourte | Mouton et oignon, encore chaude.
ale | 4 | 1 | beer-stein | stack=10
  Ale | A mug of the house's own. | Bière | Une chope de celle de la maison.
wine | 20 | 2 | wine-bottle | stack=10
  Wine | A bottle of rough red. | Vin | Une bouteille de gros rouge.
brandy | 300 | 2 | brandy-bottle | stack=10
  Brandy | Plum, and good on wounds too. | Eau-de-vie | De prune, bonne aussi sur les plaies.
# Service | Service
common-room-bed | 10 | 0 | sleeping-bag | stack=30
  Bed in the common room | A night among snorers. | Lit en salle commune | Une nuit parmi les ronfleurs.
private-room | 80 | 0 | bed | stack=30
  Private room | A night behind a bolted door. | Chambre | Une nuit derrière un verrou.
hot-bath | 10 | 0 | soap | stack=30
  Hot bath | The water is yours first. | Bain chaud | Vous passez le premier dans l'eau.
stabling | 50 | 0 | stable | stack=30
  Stabling | A night's hay and straw for one beast. | Écurie | Foin et paille pour une bête, une nuit.
# Mount | Monture
mule | 800 | 0 | donkey
  Mule | Carries much, and has opinions. | Mule | Porte beaucoup, et a ses idées.
riding-horse | 7500 | 0 | horse-head
  Riding horse | Sound, calm and six years old. | Cheval de selle | Sain, calme, six ans d'âge.
saddle | 1000 | 25 | saddle
  Saddle | With girth, bit and bridle. | Selle | Avec sangle, mors et bride.
# Treasure | Trésor
agate | 1000 | 0 | topaz | stack=50
  Agate | Banded brown and white. | Agate | Veinée de brun et de blanc.
garnet | 5000 | 0 | fire-gem | stack=50
  Garnet | Dark as wine. | Grenat | Sombre comme le vin.
pearl | 10000 | 0 | oyster-pearl | stack=50
  Pearl | Almost perfectly round. | Perle | Presque parfaitement ronde.
emerald | 50000 | 0 | emerald | stack=50
  Emerald | Square cut, with one small flaw. | Émeraude | Taillée en carré, avec un petit défaut.
diamond | 100000 | 0 | cut-diamond | stack=50
  Diamond | Catches the faintest light. | Diamant | Accroche la moindre lueur.
silver-ring | 1000 | 0 | ring | slot=finger | stack=10
  Silver ring | The name inside has worn away. | Bague d'argent | Le nom gravé dedans s'est effacé.
gold-locket | 5000 | 0 | gem-pendant | slot=neck
  Gold locket | It holds a curl of red hair. | Médaillon d'or | Il renferme une boucle rousse.
silver-goblet | 2500 | 1 | jeweled-chalice | stack=10
  Silver goblet | Chased with a hunting scene. | Coupe d'argent | Ciselée d'une scène de chasse.
ivory-figurine | 25000 | 1 | stone-bust
  Ivory figurine | A god whom nobody remembers. | Figurine d'ivoire | Un dieu dont nul ne se souvient.
wolf-pelt | 200 | 4 | animal-hide | stack=10
  Wolf pelt | A thick winter coat. | Peau de loup | Une épaisse fourrure d'hiver.
# Pack | Paquetage
explorers-pack | 900 | 5 | backpack | holds=20 | bedroll:1 mess-kit:1 tinderbox:1 torch:10 rations:10 rope:1
  Explorer's pack | Ten days on the road. | Sac d'explorateur | Dix jours sur les routes.
delvers-pack | 850 | 5 | backpack | holds=20 | crowbar:1 hammer:1 piton:10 torch:10 rations:5 rope:1 chalk:5
  Delver's pack | For going down, and coming back. | Sac de souterrain | Pour descendre, et remonter.
burglars-pack | 1200 | 5 | backpack | holds=20 | lantern:1 oil:2 crowbar:1 grappling-hook:1 rope:1 caltrops:1
  Burglar's pack | Padded, so that nothing clinks. | Sac de cambrioleur | Rembourré, pour que rien ne tinte.
scholars-pack | 3500 | 5 | backpack | holds=20 | book:1 ink:1 parchment:10 candle:10 tinderbox:1
  Scholar's pack | A study that can be carried. | Sac d'érudit | Un cabinet d'étude portatif.
pilgrims-pack | 500 | 5 | backpack | holds=20 | blanket:1 candle:10 tinderbox:1 rations:5 waterskin:1
  Pilgrim's pack | Little, and enough. | Sac de pèlerin | Peu de choses, et c'est assez.
"""
