"""The fantasy starter's weapons, armor, clothes, potions and wonders. `entries.py` explains the lines."""

ARMS = """
# Weapon | Arme
club | 10 | 2 | wood-club | damage=1d4 bludgeoning
  Club | A length of oak, thicker at the business end. | Gourdin | Un bout de chêne, plus gros du bon côté.
dagger | 200 | 1 | plain-dagger | damage=1d4 piercing | stack=10
  Dagger | Cuts bread, rope and arguments short. | Dague | Tranche le pain, la corde et les débats.
quarterstaff | 20 | 4 | bo | damage=1d6 bludgeoning
  Quarterstaff | Six feet of ash, shod with iron. | Bâton | Six pieds de frêne, ferrés aux deux bouts.
handaxe | 500 | 2 | hatchet | damage=1d6 slashing | stack=5
  Handaxe | Balanced for kindling or for throwing. | Hachette | Bonne pour le petit bois comme pour le jet.
javelin | 50 | 2 | thrown-spear | damage=1d6 piercing | stack=10
  Javelin | Light, straight and rarely returned. | Javeline | Légère, droite, et rarement rendue.
spear | 100 | 3 | barbed-spear | damage=1d6 piercing
  Spear | Keeps trouble at a distance. | Lance | Tient les ennuis à distance.
mace | 500 | 4 | flanged-mace | damage=1d6 bludgeoning
  Mace | A flanged head that dents helmets. | Masse d'armes | Sa tête à ailettes cabosse les casques.
sickle | 100 | 2 | sickle | damage=1d4 slashing
  Sickle | Made for barley, and not fussy. | Serpe | Faite pour l'orge, mais pas difficile.
shortsword | 1000 | 2 | gladius | damage=1d6 piercing
  Shortsword | Quick in a narrow passage. | Épée courte | Vive dans un couloir étroit.
longsword | 1500 | 3 | broadsword | damage=1d8 slashing
  Longsword | A soldier's blade, for one hand or two. | Épée longue | Une lame de soldat, à une ou deux mains.
greatsword | 5000 | 6 | two-handed-sword | damage=2d6 slashing
  Greatsword | Needs both hands and a high ceiling. | Espadon | Demande deux mains et un haut plafond.
rapier | 2500 | 2 | stiletto | damage=1d8 piercing
  Rapier | A thin blade in a basket hilt. | Rapière | Une lame fine à garde en panier.
scimitar | 2500 | 3 | sparkling-sabre | damage=1d6 slashing
  Scimitar | Curved, for cutting from the saddle. | Cimeterre | Courbe, pour tailler depuis la selle.
battleaxe | 1000 | 4 | battle-axe | damage=1d8 slashing
  Battleaxe | Its beard hooks a shield aside. | Hache d'armes | Son fer accroche et écarte un bouclier.
greataxe | 3000 | 7 | war-axe | damage=1d12 slashing
  Greataxe | Opens doors, locked or not. | Grande hache | Ouvre les portes, même fermées à clé.
warhammer | 1500 | 2 | warhammer | damage=1d8 bludgeoning
  Warhammer | A small head on a long haft. | Marteau de guerre | Une petite tête sur un long manche.
flail | 1000 | 2 | flail | damage=1d8 bludgeoning
  Flail | Swings over the rim of a shield. | Fléau | Passe par-dessus le bord d'un bouclier.
halberd | 2000 | 6 | halberd | damage=1d10 slashing
  Halberd | The gate guard's axe, hook and spike. | Hallebarde | Hache, crochet et pointe du garde.
whip | 200 | 3 | whip | damage=1d4 slashing
  Whip | Ten feet of plaited hide. | Fouet | Dix pieds de cuir tressé.
sling | 10 | 0 | sling | damage=1d4 bludgeoning
  Sling | A shepherd's answer to wolves. | Fronde | La réponse du berger aux loups.
shortbow | 2500 | 2 | pocket-bow | damage=1d6 piercing
  Shortbow | A hunter's bow, handy among trees. | Arc court | Un arc de chasse, maniable en forêt.
longbow | 5000 | 2 | pocket-bow | damage=1d8 piercing
  Longbow | Yew, and as tall as its archer. | Arc long | En if, aussi grand que son archer.
light-crossbow | 2500 | 5 | crossbow | damage=1d8 piercing
  Light crossbow | Spanned by hand and foot. | Arbalète légère | Se tend à la main et au pied.
heavy-crossbow | 5000 | 18 | crossbow | damage=1d10 piercing
  Heavy crossbow | Slow to wind, hard to ignore. | Arbalète lourde | Lente à armer, dure à ignorer.
# Ammunition | Munitions
arrow | 100 | 1 | arrow-cluster | bundle=20 | stack=100
  Arrow | Fletched with grey goose. | Flèche | Empennée de plumes d'oie grise.
crossbow-bolt | 100 | 1.5 | heavy-arrow | bundle=20 | stack=100
  Crossbow bolt | Short, with a square iron head. | Carreau | Court, à pointe de fer carrée.
sling-bullet | 4 | 1.5 | stone-pile | bundle=20 | stack=100
  Sling bullet | Cast lead, the size of an acorn. | Bille de fronde | Du plomb, gros comme un gland.
# Armor | Armure
padded-armor | 500 | 8 | leather-vest | armor=11 | slot=body
  Padded armor | Twenty layers of quilted linen. | Gambison | Vingt couches de lin piqué.
leather-armor | 1000 | 10 | leather-armor | armor=11 | slot=body
  Leather armor | Boiled hard at the chest. | Armure de cuir | Bouillie et durcie sur le torse.
studded-leather | 4500 | 13 | leather-armor | armor=12 | slot=body
  Studded leather | Rivets hold small plates inside. | Cuir clouté | Des rivets y tiennent de fines plaques.
hide-armor | 1000 | 12 | fur-shirt | armor=12 | slot=body
  Hide armor | Warm, tough and smelt from afar. | Armure de peau | Chaude, solide, et sentie de loin.
chain-shirt | 5000 | 20 | mail-shirt | armor=13 | slot=body
  Chain shirt | Fine enough to hide under a coat. | Chemise de mailles | Se cache sous un manteau.
scale-mail | 5000 | 45 | scale-mail | armor=14 | slot=body
  Scale mail | Iron scales that rattle as you walk. | Armure d'écailles | Ses écailles tintent à chaque pas.
breastplate | 40000 | 20 | breastplate | armor=14 | slot=body
  Breastplate | Guards the heart and frees the arms. | Cuirasse | Garde le cœur et libère les bras.
chain-mail | 7500 | 55 | chain-mail | armor=16 | slot=body
  Chain mail | Riveted rings from neck to knee. | Cotte de mailles | Des anneaux rivés du cou aux genoux.
plate-armor | 150000 | 65 | chest-armor | armor=18 | slot=body
  Plate armor | A year of an armorer's life. | Harnois | Un an de la vie d'un armurier.
shield | 1000 | 6 | round-shield | armor=+2
  Shield | Limewood, with an iron boss. | Bouclier | En tilleul, avec un umbo de fer.
helmet | 800 | 3 | visored-helm | slot=head
  Helmet | Dented once, which proves its worth. | Casque | Une bosse prouve qu'il a servi.
# Clothing | Vêtement
common-clothes | 50 | 3 | shirt | slot=clothes
  Common clothes | Undyed wool, often mended. | Habits communs | De la laine écrue, souvent reprisée.
travelling-clothes | 200 | 4 | pirate-coat | slot=clothes
  Travelling clothes | Cut for mud and long days. | Habits de voyage | Taillés pour la boue et la route.
fine-clothes | 1500 | 6 | dress | slot=clothes
  Fine clothes | Good for getting past a steward. | Beaux habits | De quoi passer devant un intendant.
robe | 100 | 4 | robe | slot=clothes
  Robe | Wide sleeves, with room for secrets. | Robe | De larges manches, propices aux secrets.
cloak | 100 | 3 | cape | slot=back
  Cloak | Oiled wool with a deep hood. | Cape | De la laine huilée, à capuche profonde.
boots | 100 | 2 | boots | slot=feet
  Boots | Hobnailed and broken in. | Bottes | Cloutées et déjà faites au pied.
gloves | 30 | 0.5 | gloves | slot=hands
  Gloves | Proof against rope and nettles. | Gants | Contre la corde et les orties.
# Potion | Potion
potion-of-healing | 5000 | 0.5 | health-potion | stack=10
  Potion of healing | Restores 2d4+2 hit points. | Potion de soins | Rend 2d4+2 points de vie.
potion-of-greater-healing | 15000 | 0.5 | health-potion | stack=10
  Potion of greater healing | Restores 4d4+4 hit points. | Potion de grands soins | Rend 4d4+4 points de vie.
potion-of-climbing | 7500 | 0.5 | round-potion | stack=10
  Potion of climbing | Walls are ladders for an hour. | Potion d'escalade | Grimpez aux murs une heure durant.
potion-of-water-breathing | 18000 | 0.5 | round-potion | stack=10
  Potion of water breathing | Gills, for an hour. | Potion de souffle aquatique | Des branchies, une heure.
potion-of-invisibility | 50000 | 0.5 | round-potion | stack=10
  Potion of invisibility | Unseen until you strike. | Potion d'invisibilité | Invisible jusqu'au premier coup.
antitoxin | 5000 | 0 | corked-tube | stack=10
  Antitoxin | Helps against poison for an hour. | Antidote | Aide une heure contre le poison.
acid | 2500 | 1 | fizzing-flask | damage=2d6 acid | stack=10
  Acid | Eats locks, and the careless. | Acide | Ronge les serrures et les imprudents.
alchemists-fire | 5000 | 1 | fire-bottle | damage=1d4 fire | stack=10
  Alchemist's fire | Burns until it is smothered. | Feu grégeois | Brûle tant qu'on ne l'étouffe pas.
holy-water | 2500 | 1 | holy-water | stack=10
  Holy water | Scalds the undead. | Eau bénite | Ébouillante les morts-vivants.
poison | 10000 | 0 | poison-bottle | damage=1d4 poison | stack=10
  Poison | Enough for one blade. | Poison | De quoi enduire une lame.
# Remedy | Remède
bandage | 10 | 0.1 | bandage-roll | stack=20
  Bandage | Boiled linen, tightly rolled. | Bandage | Du lin bouilli, roulé serré.
healing-herbs | 50 | 0.1 | herbs-bundle | stack=20
  Healing herbs | Yarrow and comfrey, for a poultice. | Simples | Achillée et consoude, pour un cataplasme.
burn-salve | 200 | 0.2 | covered-jar | stack=10
  Burn salve | Honey and goose fat. | Baume pour brûlures | Du miel et de la graisse d'oie.
sleeping-draught | 500 | 0.2 | vial | stack=10
  Sleeping draught | Eight hours without a dream. | Somnifère | Huit heures sans un rêve.
smelling-salts | 100 | 0.1 | salt-shaker | stack=10
  Smelling salts | Wake all but the dead. | Sels | Réveillent tout le monde, sauf les morts.
# Magic | Magie
spellbook | 5000 | 3 | spell-book
  Spellbook | A hundred blank leaves under a clasp. | Grimoire | Cent feuillets vierges sous un fermoir.
wand | 1000 | 1 | crystal-wand
  Wand | Hazel, to give a spell its aim. | Baguette | En coudrier, pour guider un sort.
holy-symbol | 500 | 1 | holy-symbol | slot=neck
  Holy symbol | Worn smooth by a thumb. | Symbole sacré | Poli par le frottement d'un pouce.
spell-components | 2500 | 2 | powder
  Spell components | Sulphur, fleece and odder things. | Composantes | Soufre, toison et choses plus étranges.
spell-scroll | 7500 | 0 | scroll-unfurled | stack=10
  Spell scroll | One minor spell, then ash. | Parchemin de sort | Un sort mineur, puis des cendres.
ring-of-warmth | 60000 | 0 | ring | slot=finger
  Ring of warmth | Its wearer never feels the cold. | Anneau de chaleur | Qui le porte ignore le froid.
glowstone | 10000 | 0.5 | rune-stone
  Glowstone | A candle's light that never fails. | Pierre de lueur | La lueur d'une bougie, à jamais.
whispering-boots | 80000 | 2 | boots | slot=feet
  Whispering boots | Silent on any floor. | Bottes de murmure | Silencieuses sur tous les sols.
keen-longsword | 100000 | 3 | broadsword | damage=1d8+1 slashing
  Keen longsword | Never rusts or dulls. | Épée longue acérée | Jamais elle ne rouille ni ne s'émousse.
bottomless-bag | 200000 | 5 | swap-bag | bottomless=60
  Bottomless bag | What is in it weighs nothing. | Sac sans fond | Ce qu'il contient ne pèse rien.
"""
